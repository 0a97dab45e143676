package dev.stack.core.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * The text of a file, however an editor or a shell saved it.
 *
 * @param damaged some bytes were not valid in its encoding and stand as U+FFFD, which is harmless in a comment only
 */
public record TextFile(String text, boolean damaged) {
    static final char REPLACEMENT = '\uFFFD';
    static final String SAVE_AS_UTF8 = "Save the file as UTF-8.";

    public static TextFile read(Path path) {
        return read(path, Limits.FILE_BYTES);
    }

    public static TextFile read(Path path, int maxBytes) {
        return of(new Inputs().read(path, maxBytes));
    }

    static TextFile read(Path path, Inputs inputs) {
        return of(inputs.read(path, Limits.FILE_BYTES));
    }

    public static TextFile of(byte[] bytes) {
        Charset charset = charsetOf(bytes);
        String text = new String(bytes, charset);
        return new TextFile(text.startsWith("\uFEFF") ? text.substring(1) : text, !isValid(bytes, charset));
    }

    /** Reads UTF-8 and keeps every byte, a byte-order mark too. */
    public static TextFile readExactly(Path path, Inputs inputs) {
        byte[] bytes = inputs.read(path, Limits.FILE_BYTES);
        return new TextFile(new String(bytes, UTF_8), !isValid(bytes, UTF_8));
    }

    /** By the byte-order mark, or else by where the zero bytes of a first ASCII character fall. */
    private static Charset charsetOf(byte[] bytes) {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 4));
        if (head.startsWith("0000")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.startsWith("0000", 4)) {
            return Charset.forName("UTF-32LE");
        }
        if (head.startsWith("feff") || head.startsWith("00")) {
            return StandardCharsets.UTF_16BE;
        }
        return head.startsWith("fffe") || head.startsWith("00", 2) ? StandardCharsets.UTF_16LE : UTF_8;
    }

    private static boolean isValid(byte[] bytes, Charset charset) {
        try {
            charset.newDecoder().decode(ByteBuffer.wrap(bytes));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** The text may be secret. */
    @Override
    public String toString() {
        return "TextFile";
    }
}
