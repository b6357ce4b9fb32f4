package io.tapline.sql;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class LayersTest {
    @Test
    void theFunctionUsesOnlyWhatItsJarOrFlinkHas() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "org.jspecify..",
                        "org.slf4j",
                        "org.apache.flink..",
                        "io.tapline.design..",
                        "io.tapline.text",
                        "io.tapline.convolve..",
                        "io.tapline.signal..",
                        "io.tapline.rules..",
                        "io.tapline.sql..")
                .check(new ClassFileImporter()
                        .withImportOption(location -> !location.contains("/test-classes/"))
                        .importPackages("io.tapline.sql"));
    }
}
