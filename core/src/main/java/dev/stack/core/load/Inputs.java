package dev.stack.core.load;

import dev.stack.core.diagnostic.StackException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads each input of a run once. A pipe has nothing for a second reader, and a file may change between two. */
public final class Inputs {
    private final Map<Path, InputStream> streams;
    private final Map<Path, byte[]> contents = new HashMap<>();

    public Inputs() {
        this(Map.of());
    }

    /** With streams, such as standard input, that each stand in for a path. */
    public Inputs(Map<Path, InputStream> streams) {
        this.streams = streams;
    }

    /** The absolute paths of the files that have been read so far, in order of their names. */
    public synchronized List<Path> files() {
        return contents.keySet().stream()
                .map(Path::normalize)
                .distinct()
                .sorted()
                .toList();
    }

    public synchronized byte[] read(Path path, int maxBytes) {
        byte[] bytes = contents.get(path.toAbsolutePath());
        if (bytes == null) {
            try (InputStream in = streams.containsKey(path) ? streams.get(path) : Files.newInputStream(path)) {
                bytes = in.readNBytes(maxBytes + 1);
            } catch (IOException e) {
                throw StackException.ofFile("read", path, e);
            }
            contents.put(path.toAbsolutePath(), bytes);
        }
        if (bytes.length > maxBytes) {
            throw new StackException(
                    path + " is larger than the limit of " + (maxBytes >> 20) + " MiB",
                    "Check that it is the right file, or split it.");
        }
        return bytes;
    }
}
