package io.tapline.cli;

import java.awt.AWTError;
import java.awt.Desktop;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Where a live page is served, and whether a browser is opened on it. */
final class PageFlags {
    @Option(names = "--port", paramLabel = "P", description = "The page's port on 127.0.0.1. Default: 0, any free one.")
    private @Nullable Integer port;

    @Option(names = "--no-open", description = "Only print the page's address, and open no browser.")
    private boolean noOpen;

    boolean areGiven() {
        return port != null || noOpen;
    }

    int port() {
        return port == null ? 0 : port;
    }

    void show(URI address, CommandSpec command) {
        PrintWriter out = command.commandLine().getOut();
        out.println("The page is at " + address);
        out.flush();
        if (!noOpen) {
            try {
                Desktop.getDesktop().browse(address);
            } catch (IOException | UnsupportedOperationException | AWTError | LinkageError e) {
                command.commandLine().getErr().println("No browser can be opened from here, so open it yourself.");
            }
        }
    }
}
