package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiParameter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javassist.CtClass;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program written against a release's public packages still compiles, and still links. */
class ReleasedApiTest {
    @ParameterizedTest
    @MethodSource("dev.highwater.cli.release.Release#all")
    void shouldKeepSourceAndBinaryCompatibility(Release release, @TempDir Path directory) throws IOException {
        List<JApiClass> classes =
                compare(release.api(), Files.write(directory.resolve("api.jar"), PublicClasses.jar()));

        assertThat(classes).anyMatch(type -> type.getOldClass().isPresent());
        assertThat(classes.stream().flatMap(type -> breaksIn(type).stream()))
                .as("changes that break programs written against %s", release)
                .isEmpty();
    }

    private static List<JApiClass> compare(Path released, Path today) {
        // Supertypes from libraries and internal packages are looked up among today's classes.
        List<String> classPath = List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(before(released, classPath));
        options.setNewClassPath(before(today, classPath));
        return new JarArchiveComparator(options)
                .compare(
                        new JApiCmpArchive(released.toFile(), "released"), new JApiCmpArchive(today.toFile(), "today"));
    }

    private static List<String> before(Path jar, List<String> classPath) {
        List<String> all = new ArrayList<>(List.of(jar.toString()));
        classPath.stream().filter(entry -> !entry.isEmpty()).forEach(all::add);
        return all;
    }

    private static List<String> breaksIn(JApiClass type) {
        String name = type.getFullyQualifiedName();
        List<String> breaks = new ArrayList<>();
        note(name, type, breaks);
        note(name, type.getSuperclass(), breaks);
        type.getInterfaces().forEach(each -> note(name + " implements " + each.getFullyQualifiedName(), each, breaks));
        type.getFields().forEach(field -> note(name + "." + field.getName(), field, breaks));
        type.getConstructors().forEach(each -> note("new " + name + parameters(each), each, breaks));
        type.getMethods().forEach(each -> note(name + "." + each.getName() + parameters(each), each, breaks));
        // japicmp passes this one, though it shuts out every implementation of a caller's.
        if (type.getOldClass().isPresent() && !isSealed(type.getOldClass()) && isSealed(type.getNewClass())) {
            breaks.add(name + ": now sealed (source and binary)");
        }
        // Its own verdict has the last word, should it object somewhere that is not described above.
        if (breaks.isEmpty() && !(type.isBinaryCompatible() && type.isSourceCompatible())) {
            breaks.add(type.toString());
        }
        return breaks;
    }

    private static void note(String what, JApiCompatibility element, List<String> breaks) {
        element.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .forEach(change -> breaks.add("%s: %s (%s)"
                        .formatted(what, change.getType(), change.isBinaryCompatible() ? "source" : "binary")));
    }

    private static boolean isSealed(Optional<CtClass> type) {
        return type.filter(each -> !each.isEnum() && each.getAttribute("PermittedSubclasses") != null)
                .isPresent();
    }

    private static String parameters(JApiBehavior behavior) {
        return behavior.getParameters().stream()
                .map(JApiParameter::getType)
                .map(type -> type.replaceFirst(".*\\.", ""))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
