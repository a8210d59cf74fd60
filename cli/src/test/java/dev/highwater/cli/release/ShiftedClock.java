package dev.highwater.cli.release;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.time.Duration;
import java.time.Instant;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * A Java agent that sets the wall clock of a whole process, Kafka included. Stored data ages: retention deletes it,
 * history is forgotten and billing periods end. On this clock it is as old in every year as on the day of its release.
 */
public final class ShiftedClock implements ClassFileTransformer {
    private final long shiftMillis;

    private ShiftedClock(long shiftMillis) {
        this.shiftMillis = shiftMillis;
    }

    /** The option for a JVM that starts now in {@code directory}, and is to believe that it is {@code time}. */
    static String javaOption(Path directory, Instant time) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Premain-Class", ShiftedClock.class.getName());
        manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
        new JarOutputStream(Files.newOutputStream(directory.resolve("clock.jar")), manifest).close();
        return "-javaagent:clock.jar=" + Duration.between(Instant.now(), time).toMillis();
    }

    public static void premain(String shiftMillis, Instrumentation jvm) throws UnmodifiableClassException {
        jvm.addTransformer(new ShiftedClock(Long.parseLong(shiftMillis)), true);
        for (Class<?> loaded : jvm.getAllLoadedClasses()) {
            if (loaded.getName().startsWith("java.time.") && jvm.isModifiableClass(loaded)) {
                jvm.retransformClasses(loaded);
            }
        }
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] code) {
        // The rest of the JDK hands deadlines to the operating system, and Clock is the source that is shifted.
        if (name == null || (loader == null && !name.startsWith("java/time/")) || name.equals("java/time/Clock")) {
            return null;
        }
        String text = new String(code, StandardCharsets.ISO_8859_1);
        if (!text.contains("currentTimeMillis") && !text.contains("currentInstant")) {
            return null;
        }
        ClassWriter shifted = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        new ClassReader(code)
                .accept(
                        new ClassVisitor(Opcodes.ASM9, shifted) {
                            @Override
                            public MethodVisitor visitMethod(
                                    int access, String method, String type, String generic, String[] thrown) {
                                return new AfterEachReading(super.visitMethod(access, method, type, generic, thrown));
                            }
                        },
                        0);
        return shifted.toByteArray();
    }

    private final class AfterEachReading extends MethodVisitor {
        AfterEachReading(MethodVisitor next) {
            super(Opcodes.ASM9, next);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String method, String type, boolean onInterface) {
            super.visitMethodInsn(opcode, owner, method, type, onInterface);
            if (owner.equals("java/lang/System") && method.equals("currentTimeMillis")) {
                super.visitLdcInsn(shiftMillis);
                super.visitInsn(Opcodes.LADD);
            } else if (owner.startsWith("java/time/") && method.equals("currentInstant")) {
                super.visitLdcInsn(shiftMillis);
                super.visitMethodInsn(
                        Opcodes.INVOKEVIRTUAL, "java/time/Instant", "plusMillis", "(J)Ljava/time/Instant;", false);
            }
        }
    }
}
