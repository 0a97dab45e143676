package dev.stack.cloudflare.sandbox.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stack.cloudflare.sandbox.SandboxDataException;
import dev.stack.core.value.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;

/** Keeps the account in a folder that several processes may share. Readers need no lock: the file is swapped whole. */
public final class FileStorage extends Storage {
    private static final int FORMAT_VERSION = 1;

    /** Enough of the file to take in its revision. */
    private static final int HEAD_BYTES = 128;

    /** A file lock belongs to the whole process, so its threads must take turns before they ask for one. */
    private static final Object PROCESS_LOCK = new Object();

    private final Path folder;
    private final Path file;
    private final AccountData account;

    /** Identifies the file that the account mirrors; empty while there is none. */
    private String loaded = "";

    public FileStorage(Path folder, AccountData account) {
        this.folder = folder;
        this.file = folder.resolve("sandbox.json");
        this.account = account;
    }

    @Override
    public <T> T read(Supplier<T> work) {
        refresh();
        return work.get();
    }

    @Override
    public <T> T write(Supplier<T> work) {
        synchronized (PROCESS_LOCK) {
            try (FileChannel lock = openLockFile()) {
                lock.lock();
                refresh();
                // If the change is not saved, the next request must go back to the file.
                loaded = "unsaved";
                T result = work.get();
                save();
                return result;
            } catch (IOException e) {
                throw unusable("write", e);
            }
        }
    }

    public void refresh() {
        try {
            String stamp = stamp();
            if (!stamp.equals(loaded)) {
                if (stamp.isEmpty()) {
                    account.clear();
                } else {
                    account.load(parse(new String(Files.readAllBytes(file), UTF_8)));
                }
                loaded = stamp;
            }
        } catch (IOException e) {
            throw unusable("read", e);
        }
    }

    private FileChannel openLockFile() throws IOException {
        Files.createDirectories(folder);
        Path ignore = folder.resolve(".gitignore");
        if (!Files.exists(ignore)) {
            Files.writeString(ignore, "*\n");
        }
        return FileChannel.open(folder.resolve("sandbox.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    /** Size and time catch an edit by hand; the revision catches two writes within one tick of the clock. */
    private String stamp() throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(HEAD_BYTES), UTF_8) + Files.size(file) + " "
                    + Files.getLastModifiedTime(file).toMillis();
        } catch (NoSuchFileException absent) {
            return "";
        }
    }

    private ObjectNode parse(String text) {
        JsonNode document = Json.parse(text).orElse(NullNode.getInstance());
        long version = document.path("formatVersion").asLong();
        if (version > FORMAT_VERSION) {
            throw new SandboxDataException(file + " has format version " + version + ", and this release reads version "
                    + FORMAT_VERSION + ". Upgrade stack, or delete the file to start with an empty sandbox.");
        }
        if (version == FORMAT_VERSION
                && document.path("account") instanceof ObjectNode tree
                && account.isWellFormed(tree)) {
            return tree;
        }
        throw new SandboxDataException(file + " is damaged. Restore it, or delete it to start with an empty sandbox.");
    }

    private void save() throws IOException {
        ObjectNode document = Json.object().put("formatVersion", FORMAT_VERSION).put("revision", Ids.hex());
        document.set("account", account.masked());
        Path draft = folder.resolve("sandbox.json.tmp");
        Files.write(draft, (Json.pretty(document) + "\n").getBytes(UTF_8));
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        loaded = stamp();
    }

    private SandboxDataException unusable(String verb, IOException cause) {
        return new SandboxDataException(
                "Cannot " + verb + " " + file + ". Check that " + folder + " is a folder that you may read and write.",
                cause);
    }
}
