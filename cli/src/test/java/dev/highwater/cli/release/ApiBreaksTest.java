package dev.highwater.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the check of the public API to what it must and must not object to. A line is a type before and after. */
class ApiBreaksTest {
    @TempDir
    Path directory;

    @Test
    void shouldObjectToEachBreak() throws IOException {
        assertThat(passedAmong("""
                class T {} | class T { private T() {} }
                class T {} | final class T {}
                class T {} | abstract class T {}
                class T {} | class T<A extends Number> { public T(A a) {} }
                class T { public class In {} } | class T { class In {} }
                class T { public int a; } | class T { int a; }
                class T { public int a; } | class T { protected int a; }
                class T { public int a; } | class T { public final int a = 1; }
                class T { public int a; } | class T { public long a; }
                class T { public void m() {} } | class T { void m() {} }
                class T { public void m() {} } | class T { protected void m() {} }
                class T { public void m() {} } | class T { public static void m() {} }
                class T { public void m() {} } | class T { public int m() { return 0; } }
                class T { public void m(int a) {} } | class T { public void m(long a) {} }
                class T { public void m() {} } | class T { public void m() throws Exception {} }
                class T { public void m() throws java.io.IOException {} } | class T { public void m() {} }
                class T { public T() {} } | class T { public T() throws Exception {} }
                class T { public void m(int... a) {} } | class T { public void m(int[] a) {} }
                class T { public void m(List<String> a) {} } | class T { public void m(List<Long> a) {} }
                class T implements Cloneable {} | class T {}
                class T extends RuntimeException {} | class T extends Exception {}
                class T<A> {} | class T<A, B> {}
                class T<A> {} | class T<A extends Number> {}
                record T(List<String> a) {} | record T(List<Long> a) {}
                record T(List<List<String>> a) {} | record T(List<List<Long>> a) {}
                record T(int a) {} | record T(int a, int b) {}
                record T(int a) {} | record T(int b) {}
                enum T { A, B } | enum T { A }
                interface T {} | interface T { void m(); }
                interface T {} | interface T extends Runnable {}
                interface T { default void m() {} } | interface T { void m(); }
                interface T {} | sealed interface T { record Only() implements T {} }
                """)).isEmpty();
    }

    @Test
    void shouldLetTypesGrow() throws IOException {
        String growth = """
                record T(List<Long> a) { public T {} } | record T(List<Long> a, int b) { public T(List<Long> a) { this(a, 0); } }
                enum T { A } | enum T { A, B }
                interface T { void m(); } | interface T { void m(); default void n() {} static void s() {} }
                sealed interface T { record A() implements T {} } | sealed interface T { record A() implements T {} record B() implements T {} }
                class T { int a; void m() {} class In {} } | class T { public void n() {} }
                """;

        assertThat(passedAmong(growth)).isEqualTo(growth.lines().toList());
    }

    private List<String> passedAmong(String changes) throws IOException {
        List<String> lines = changes.lines().toList();
        List<String> breaks = ApiBreaks.between(compile(lines, 0), compile(lines, 1));
        return IntStream.range(0, lines.size())
                .filter(i -> breaks.stream().noneMatch(each -> each.contains("Case" + i + "$")))
                .mapToObj(lines::get)
                .toList();
    }

    private Path compile(List<String> lines, int side) throws IOException {
        Path classes = Files.createDirectory(directory.resolve("side-" + side));
        Path source = Files.writeString(
                classes.resolve("Cases.java"),
                IntStream.range(0, lines.size())
                        .mapToObj(i -> "interface Case%d { %s }"
                                .formatted(i, lines.get(i).split("\\|", -1)[side]))
                        .collect(Collectors.joining("\n", "import java.util.List; public interface Cases {\n", "}")));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        return Files.write(
                directory.resolve("side-" + side + ".jar"),
                PublicClasses.jarOf(new ClassFileImporter().importPath(classes).stream()));
    }
}
