package dev.highwater.inputs.data;

import static dev.highwater.inputs.data.Samples.BERLIN;
import static dev.highwater.inputs.data.Samples.save;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.highwater.inputs.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostileFileTest {
    private static final String NOISE = "0123456789,;.:-+/ \"\n(){}[eZT";

    @TempDir
    Path folder;

    @Test
    void shouldRefuseAFilePastTheLimit() throws IOException {
        Path file = folder.resolve("big.csv");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength((64L << 20) + 1);
        }

        assertThatThrownBy(() -> MeterFile.read(file, BERLIN)).hasMessageContaining("limit of 64 MiB");
    }

    @Test
    void shouldRefuseAWorkbookThatUnpacksPastTheLimit() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            byte[] mebibyte = new byte[1 << 20];
            for (int i = 0; i <= 256; i++) {
                zip.write(mebibyte);
            }
        }

        assertThatThrownBy(() -> SessionFile.read(save(folder, bytes.toByteArray()), BERLIN))
                .hasMessageContaining("limit of 256 MiB");
    }

    @Test
    void shouldSayThatABinaryFileIsNotText() {
        byte[] bytes = new byte[4000];
        new Random(1).nextBytes(bytes);

        assertThatThrownBy(() -> SessionFile.read(save(folder, bytes), BERLIN)).hasMessageContaining("not a text file");
    }

    @Test
    void shouldGiveOrderedSpansOrAClearErrorWhateverIsMistyped() {
        List<String> files = List.of(
                "time,kw\n2024-10-27T01:45+02:00,1.5\n2024-10-27 02:00,2\n2024-10-27 02:00,3\n2024-10-27 03:00,4\n",
                "date;start;end;kWh\n13/05/24;23:30;23:45;1,5\n13/05/24;23:45;0:00;1.200,5\n14/05/24;0:00;0:15;2\n");
        Random random = new Random(7);
        int read = 0;
        for (int i = 0; i < 600; i++) {
            StringBuilder text = new StringBuilder(files.get(i % files.size()));
            for (int typos = 1 + random.nextInt(3); typos > 0; typos--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(2), String.valueOf(NOISE.charAt(random.nextInt(NOISE.length()))));
            }
            try {
                List<Span> spans =
                        MeterFile.read(save(folder, text.toString()), BERLIN).rows();
                for (int s = 0; s < spans.size(); s++) {
                    assertThat(spans.get(s).value()).as("%s", text).isFinite();
                    assertThat(spans.get(s).end())
                            .as("%s", text)
                            .isAfter(spans.get(s).start());
                    assertThat(s == 0
                                    || !spans.get(s)
                                            .start()
                                            .isBefore(spans.get(s - 1).end()))
                            .as("%s", text)
                            .isTrue();
                }
                read++;
            } catch (InputException e) {
                assertThat(e).hasMessageContaining("export.dat: ");
            }
        }
        assertThat(read).isGreaterThan(300);
    }
}
