package dev.highwater.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final String OPTIMIZER = "dev.highwater.optimizer..";

    /** Members of otherwise harmless classes that read the clock, the machine or chance. */
    private static final Set<String> IMPURE = Set.of(
            "java.lang.System.currentTimeMillis",
            "java.lang.System.nanoTime",
            "java.lang.System.getenv",
            "java.lang.System.getProperty",
            "java.lang.System.out",
            "java.lang.System.err",
            "java.lang.Math.random",
            "java.lang.Thread.sleep",
            "java.time.ZoneId.systemDefault",
            "java.util.UUID.randomUUID",
            "java.util.concurrent.ThreadLocalRandom.current");

    @ParameterizedTest(name = "{0} uses only: {1}")
    @CsvSource({
        "optimizer, ''",
        "schemas, avro",
        "http, ''",
        "embedded, schemas avro",
        "inputs, optimizer schemas avro",
        "connectors, schemas avro http",
        "simulator, optimizer inputs schemas avro",
        "streams, optimizer inputs schemas avro http"
    })
    void shouldImportOneWay(String module, String allowed) {
        String[] packages = Stream.of((module + " " + allowed).strip().split(" "))
                .map(name -> "dev.highwater." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(packages[0])
                .should()
                .dependOnClassesThat(resideInAPackage("dev.highwater..").and(resideOutsideOfPackages(packages)))
                .check(Product.CLASSES);
    }

    @Test
    void shouldKeepTheOptimizerToPlainJavaAndOrTools() {
        classes()
                .that()
                .resideInAPackage(OPTIMIZER)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        OPTIMIZER,
                        "java.lang..",
                        "java.math..",
                        "java.time..",
                        "java.util..",
                        "org.jspecify..",
                        "com.google.ortools..")
                .check(Product.CLASSES);
    }

    @Test
    void shouldKeepClocksAndChanceOutOfTheOptimizer() {
        noClasses()
                .that()
                .resideInAPackage(OPTIMIZER)
                .should()
                .accessTargetWhere(describe("reads the clock, the machine or chance", ArchitectureTest::isImpure))
                .orShould()
                .callConstructor(Random.class)
                .orShould()
                .callConstructor(SplittableRandom.class)
                .check(Product.CLASSES);
    }

    @Test
    void shouldKeepTheTopologyFromReadingDataFiles() {
        noClasses()
                .that()
                .resideInAPackage("dev.highwater.streams..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.highwater.inputs.*..")
                        .and(resideOutsideOfPackages("dev.highwater.inputs.site")))
                .check(Product.CLASSES);
    }

    @Test
    void shouldMarkEveryPackageAsNullSafeAndAsPublicOrInternal() throws IOException {
        List<Path> packages;
        try (Stream<Path> modules = Files.list(Checkout.ROOT)) {
            packages = modules.map(module -> module.resolve("src/main/java"))
                    .filter(Files::isDirectory)
                    .flatMap(sources -> Checkout.filesUnder(sources).stream())
                    .map(Path::getParent)
                    .distinct()
                    .toList();
        }
        assertThat(packages)
                .isNotEmpty()
                .allSatisfy(directory -> assertThat(directory.resolve("package-info.java"))
                        .content()
                        .containsPattern("^/\\*\\*[\\s*]*(Public API|Internal):")
                        // Avro's generator does not say which fields may be null.
                        .contains(directory.endsWith("avro") ? "@NullUnmarked" : "@NullMarked"));
    }

    private static boolean isImpure(JavaAccess<?> access) {
        JavaClass owner = access.getTargetOwner();
        return IMPURE.contains(owner.getName() + "." + access.getName())
                || owner.getName().equals("java.time.Clock")
                || (owner.getPackageName().equals("java.time")
                        && access.getName().equals("now"));
    }
}
