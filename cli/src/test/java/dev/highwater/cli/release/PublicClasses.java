package dev.highwater.cli.release;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import dev.highwater.cli.Checkout;
import dev.highwater.cli.Product;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The classes of the packages whose Javadoc begins "Public API". */
final class PublicClasses {
    private static final int VISIBLE = Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;

    private PublicClasses() {}

    static byte[] jar() throws IOException {
        Set<String> packages = packages();
        return jarOf(Product.CLASSES.stream().filter(type -> packages.contains(type.getPackageName())));
    }

    /** Only what a caller can name, without code. What is narrowed thus counts as gone, which japicmp would miss. */
    static byte[] jarOf(Stream<JavaClass> classes) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream jar = new ZipOutputStream(bytes)) {
            for (JavaClass type : classes.filter(PublicClasses::isVisible)
                    .sorted(Comparator.comparing(JavaClass::getName))
                    .toList()) {
                ZipEntry entry = new ZipEntry(type.getName().replace('.', '/') + ".class");
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                jar.putNextEntry(entry);
                try (InputStream whole =
                        type.getSource().orElseThrow().getUri().toURL().openStream()) {
                    jar.write(signaturesOf(new ClassReader(whole)));
                }
            }
        }
        return bytes.toByteArray();
    }

    private static boolean isVisible(JavaClass type) {
        return (type.getModifiers().contains(JavaModifier.PUBLIC)
                        || type.getModifiers().contains(JavaModifier.PROTECTED))
                && type.getEnclosingClass().map(PublicClasses::isVisible).orElse(true);
    }

    private static byte[] signaturesOf(ClassReader whole) {
        ClassWriter signatures = new ClassWriter(0);
        whole.accept(
                new ClassVisitor(Opcodes.ASM9, signatures) {
                    @Override
                    public FieldVisitor visitField(int access, String name, String type, String generic, Object value) {
                        return (access & VISIBLE) == 0 ? null : super.visitField(access, name, type, generic, value);
                    }

                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String type, String generic, String[] thrown) {
                        return (access & VISIBLE) == 0 ? null : super.visitMethod(access, name, type, generic, thrown);
                    }
                },
                ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
        return signatures.toByteArray();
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
