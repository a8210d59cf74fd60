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
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javassist.CtClass;
import javassist.CtMember;

/** The changes between two jars of {@link PublicClasses} that stop a caller from compiling or linking. */
final class ApiBreaks {
    private ApiBreaks() {}

    static List<String> between(Path released, Path today) {
        List<JApiClass> classes = compare(released, today);
        assertThat(classes)
                .as("classes in %s", released)
                .anyMatch(type -> type.getOldClass().isPresent());
        return classes.stream().flatMap(type -> breaksIn(type).stream()).toList();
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
        // japicmp passes two kinds: a changed type argument within another, and a type that is sealed.
        type.getFields().forEach(each -> noteGenerics(each.getOldFieldOptional(), each.getNewFieldOptional(), breaks));
        type.getConstructors()
                .forEach(each -> noteGenerics(each.getOldConstructor(), each.getNewConstructor(), breaks));
        type.getMethods().forEach(each -> noteGenerics(each.getOldMethod(), each.getNewMethod(), breaks));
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

    private static void noteGenerics(
            Optional<? extends CtMember> released, Optional<? extends CtMember> today, List<String> breaks) {
        Optional<String> before = released.map(CtMember::getGenericSignature);
        Optional<String> after = today.map(CtMember::getGenericSignature);
        if (before.isPresent() && after.isPresent() && !before.equals(after)) {
            breaks.add("%s.%s: generic types were %s and are %s (source)"
                    .formatted(
                            released.get().getDeclaringClass().getName(),
                            released.get().getName(),
                            before.get(),
                            after.get()));
        }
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
