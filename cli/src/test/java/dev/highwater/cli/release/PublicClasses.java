package dev.highwater.cli.release;

import com.tngtech.archunit.core.domain.JavaClass;
import dev.highwater.cli.Checkout;
import dev.highwater.cli.Product;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;

/** The classes of the packages whose Javadoc begins "Public API". */
final class PublicClasses {
    private PublicClasses() {}

    /** A jar of them without their code, which is enough to compare or compile against. */
    static byte[] jar() throws IOException {
        Set<String> packages = packages();
        List<JavaClass> classes = Product.CLASSES.stream()
                .filter(type -> packages.contains(type.getPackageName()))
                .filter(type -> !type.isAnonymousClass()
                        && !Modifier.isPrivate(type.reflect().getModifiers()))
                .sorted(Comparator.comparing(JavaClass::getName))
                .toList();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream jar = new ZipOutputStream(bytes)) {
            for (JavaClass type : classes) {
                ZipEntry entry = new ZipEntry(type.getName().replace('.', '/') + ".class");
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                jar.putNextEntry(entry);
                try (InputStream whole = ClassLoader.getSystemResourceAsStream(entry.getName())) {
                    ClassWriter signatures = new ClassWriter(0);
                    new ClassReader(whole).accept(signatures, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
                    jar.write(signatures.toByteArray());
                }
            }
        }
        return bytes.toByteArray();
    }

    private static Set<String> packages() throws IOException {
        Set<String> packages = new HashSet<>();
        try (Stream<Path> modules = Files.list(Checkout.ROOT)) {
            for (Path sources : modules.map(module -> module.resolve("src/main/java"))
                    .filter(Files::isDirectory)
                    .toList()) {
                for (Path file : Checkout.filesUnder(sources)) {
                    if (file.endsWith("package-info.java")
                            && Files.readString(file).matches("(?s)/\\*\\*[\\s*]*Public API:.*")) {
                        packages.add(
                                sources.relativize(file.getParent()).toString().replaceAll("[/\\\\]", "."));
                    }
                }
            }
        }
        return packages;
    }
}
