package dev.highwater.inputs.text;

import dev.highwater.inputs.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's text, with line feeds for line ends and composed accents.
 *
 * @param guessed the bytes were not Unicode and nothing said what they were, so Windows-1252 was assumed
 */
public record TextFile(String text, Charset charset, boolean guessed) {
    private static final int MIB = 1 << 20;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final Pattern PADDING = Pattern.compile("[\\x00\\x1A\\uFEFF]+");
    private static final Pattern XML_ENCODING =
            Pattern.compile("^\\s*<\\?xml[^>]*encoding=[\"'](\\p{Alpha}[\\w.-]*)[\"']");

    public static byte[] bytes(Path file, int maxMib) {
        if (Files.isDirectory(file)) {
            throw new InputException(file, "this is a folder; name a file in it");
        }
        try (InputStream in = Files.newInputStream(file)) {
            // A pipe has no size, so the read is bounded too.
            if (Files.size(file) <= (long) maxMib * MIB) {
                byte[] bytes = in.readNBytes(maxMib * MIB + 1);
                if (bytes.length <= maxMib * MIB) {
                    return bytes;
                }
            }
            throw new InputException(file, "the file is larger than the limit of %d MiB".formatted(maxMib));
        } catch (NoSuchFileException e) {
            throw new InputException(file, "there is no such file");
        } catch (AccessDeniedException e) {
            throw new InputException(file, "you have no permission to read it");
        } catch (IOException e) {
            throw new InputException(file, "cannot be read: " + e.getMessage());
        }
    }

    public static TextFile read(Path file, int maxMib) {
        return decode(file, bytes(file, maxMib), null);
    }

    /** Goes by the file's own marks, then by {@code chosen}, then takes UTF-8 as far as the bytes are valid as that. */
    public static TextFile decode(Path file, byte[] bytes, @Nullable Charset chosen) {
        Charset charset = unicodeMark(bytes).orElse(chosen == null ? StandardCharsets.UTF_8 : chosen);
        boolean guessed = false;
        String text;
        try {
            text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (chosen != null || !charset.equals(StandardCharsets.UTF_8)) {
                throw new InputException(file, "this is not valid %s text; save it again as UTF-8".formatted(charset));
            }
            Optional<Charset> declared = declaredInXml(bytes).filter(named -> !named.equals(StandardCharsets.UTF_8));
            guessed = declared.isEmpty();
            charset = declared.orElse(WINDOWS_1252);
            text = guessed ? mixed(bytes) : new String(bytes, charset);
        }
        if (isBinary(text)) {
            throw new InputException(file, "this is not a text file");
        }
        text = PADDING.matcher(text)
                .replaceAll("")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        return new TextFile(Normalizer.normalize(unfenced(text), Normalizer.Form.NFC), charset, guessed);
    }

    /** A file edited with two programs may hold both encodings. */
    private static String mixed(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        while (utf8.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, WINDOWS_1252));
        }
        return out.flip().toString();
    }

    private static boolean isBinary(String text) {
        long controls = text.chars()
                .limit(4096)
                .filter(each -> each > 0 && each < ' ' && !Character.isWhitespace(each))
                .count();
        return controls > 4 + Math.min(text.length(), 4096) / 50;
    }

    /** Blanks the Markdown fence that comes along when text is copied from a page. Line numbers stay. */
    private static String unfenced(String text) {
        return text.startsWith("```") ? text.replaceAll("(?m)^```\\w* *$", "") : text;
    }

    /** A byte-order mark, or the zero bytes that Latin letters have in UTF-16 and UTF-32. */
    private static Optional<Charset> unicodeMark(byte[] bytes) {
        if (bytes.length < 4) {
            return Optional.empty();
        }
        int head = ByteBuffer.wrap(bytes).getInt();
        if (head >>> 8 == 0xEFBBBF) {
            return Optional.of(StandardCharsets.UTF_8);
        } else if (head >>> 16 == 0) {
            return Optional.of(Charset.forName("UTF-32BE"));
        } else if ((head & 0xFFFF) == 0) {
            return Optional.of(Charset.forName("UTF-32LE"));
        } else if (head >>> 16 == 0xFEFF || (head & 0xFF00FF00) == 0) {
            return Optional.of(StandardCharsets.UTF_16BE);
        } else if (head >>> 16 == 0xFFFE || (head & 0x00FF00FF) == 0) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        return Optional.empty();
    }

    private static Optional<Charset> declaredInXml(byte[] bytes) {
        Matcher declaration =
                XML_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), StandardCharsets.ISO_8859_1));
        return declaration.find() && Charset.isSupported(declaration.group(1))
                ? Optional.of(Charset.forName(declaration.group(1)))
                : Optional.empty();
    }
}
