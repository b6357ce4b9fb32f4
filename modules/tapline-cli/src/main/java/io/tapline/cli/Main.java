package io.tapline.cli;

import io.tapline.design.InvalidInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code tapline} command: picks the subcommand, and turns a failure into one message and an exit code. */
@Command(
        name = "tapline",
        description = "Designs FIR filters and applies them, per sensor, to recordings and streams.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  tapline demo",
            "  tapline inspect --topic readings --job job.yaml",
            "  tapline design lowpass --rate 1000 --pass 35 --stop 45",
            "  tapline filter --help"
        },
        subcommands = {
            InspectCommand.class,
            DesignCommand.class,
            FilterCommand.class,
            RunCommand.class,
            WatchCommand.class,
            RetuneCommand.class,
            KafkaCommand.class,
            ReplayCommand.class,
            DemoCommand.class
        })
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** The whole command, for callers that set their own output streams. */
    public static CommandLine commandLine() {
        return new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Main::reportUsage)
                .setExecutionExceptionHandler(Main::reportFailure);
    }

    private static int reportUsage(ParameterException mistake, String[] args) {
        CommandLine command = mistake.getCommandLine();
        command.getErr().println("tapline: " + mistake.getMessage());
        UnmatchedArgumentException.printSuggestions(mistake, command.getErr());
        command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    private static int reportFailure(Exception failure, CommandLine command, ParseResult parsed) {
        String message = failure.getMessage();
        command.getErr().println("tapline: " + (message == null ? failure : message));
        if (System.getenv("TAPLINE_DEBUG") != null) {
            failure.printStackTrace(command.getErr());
        }
        return failure instanceof InvalidInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"tapline " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
