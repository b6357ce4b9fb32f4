package io.tapline.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayersTest {
    private static final List<String> LAYERS = List.of(
            "design",
            "convolve",
            "text",
            "signal",
            "flink",
            "formats",
            "messages",
            "recordings",
            "rules",
            "pipeline",
            "embedded",
            "kafka",
            "sinks",
            "job",
            "report",
            "inspect",
            "cli");
    private static final String[] API = {
        "io.tapline.design", "io.tapline.convolve", "io.tapline.signal", "io.tapline.flink"
    };
    private static final JavaClasses TAPLINE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_PACKAGE_INFOS)
            .importPackages("io.tapline");

    @ParameterizedTest
    @CsvSource({
        "design, java..",
        "convolve, java.. org.jtransforms.. org.visnow.. jdk.incubator.vector com.sun.management",
        "text, java..",
        "signal, java..",
        "flink, java.. org.apache.flink.. org.slf4j",
        "formats, java.. com.fasterxml.jackson.. de.siegmar.. org.apache.tika..",
        "messages, java.. javax.net.. com.fasterxml.jackson.. com.google.protobuf.. org.apache.avro.. org.slf4j",
        "recordings, java.. javax.sound.. com.fasterxml.jackson..",
        "rules, java.. com.fasterxml.jackson.. org.snakeyaml.. org.apache.commons..",
        "pipeline, java.. org.apache.flink.. org.apache.commons.. org.slf4j",
        "embedded, java.. org.apache.. kafka.server io.prometheus.. com.sun.net.. org.slf4j",
        "kafka, java.. javax.security.. org.apache.. org.slf4j",
        "sinks, java.. org.apache.. com.github.luben.. org.slf4j",
        "report, java.. com.fasterxml.jackson.. me.tongfei.progressbar",
        "inspect, java.. com.fasterxml.jackson.. org.apache.. org.snakeyaml.. com.sun.net.httpserver",
        "job, java.. javax.security.. org.apache.. org.slf4j"
    })
    void aLibraryUsesOnlyTheLayersAboveItAndItsFewDependencies(String layer, String outside) {
        List<String> allowed = new ArrayList<>(List.of(outside.split(" ")));
        allowed.add("org.jspecify..");
        LAYERS.subList(0, LAYERS.indexOf(layer) + 1).forEach(above -> allowed.add("io.tapline." + above + ".."));
        classes()
                .that()
                .resideInAPackage("io.tapline." + layer + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed.toArray(String[]::new))
                .check(TAPLINE);
    }

    @Test
    void formatsKnowNeitherFlinkNorKafka() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.tapline.formats..",
                        "io.tapline.messages..",
                        "io.tapline.recordings..",
                        "io.tapline.rules..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.flink..", "org.apache.kafka..", "io.tapline.flink..")
                .check(TAPLINE);
    }

    @Test
    void theDesignersMessageFormatsServeNoOtherModule() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.tapline.design..")
                .should()
                .dependOnClassesThat()
                .haveSimpleName("NumberText")
                .check(TAPLINE);
    }

    @Test
    void onlyTheVectorKernelsLinkToTheVectorApi() {
        noClasses()
                .that()
                .haveSimpleNameNotStartingWith("Vector")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator..")
                .check(TAPLINE);
    }

    @Test
    void theLibraryKeepsFlinksInternalsInOnePackage() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.tapline.flink", "io.tapline.flink.internal", "io.tapline.flink.internal.records")
                .should()
                .dependOnClassesThat(
                        resideInAnyPackage("org.apache.flink.runtime..", "org.apache.flink.streaming.runtime..")
                                .or(annotatedWith("org.apache.flink.annotation.Internal")))
                .check(TAPLINE);
    }

    @Test
    void noPublicMethodShowsAnInternalType() {
        var internal = resideInAnyPackage("io.tapline..internal..");
        methods()
                .that()
                .arePublic()
                .and()
                .areDeclaredInClassesThat(
                        resideInAnyPackage(API).and(DescribedPredicate.describe("public", type -> type.getModifiers()
                                .contains(JavaModifier.PUBLIC))))
                .should()
                .notHaveRawReturnType(internal)
                .andShould()
                .notHaveRawParameterTypes(
                        DescribedPredicate.anyElementThat(internal).forSubtype())
                .check(TAPLINE);
    }

    @Test
    void theRulesSeeEveryLayer() {
        assertThat(LAYERS).allMatch(layer -> TAPLINE.containPackage("io.tapline." + layer));
    }
}
