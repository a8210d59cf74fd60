package dev.highwater.cli.run;

import dev.highwater.cli.UsageException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The directory that one process keeps its data in. It records its layout's version, and is locked while in use. */
final class DataDirectory implements AutoCloseable {
    private static final String LAYOUT = "1";

    private final FileChannel lock;

    private DataDirectory(FileChannel lock) {
        this.lock = lock;
    }

    static DataDirectory open(Path root) throws IOException {
        FileChannel lock;
        try {
            Files.createDirectories(root);
            lock = FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            String why = e instanceof FileAlreadyExistsException ? "it is a file" : e.toString();
            throw new UsageException("cannot keep data in " + root + " (" + why + "); choose a directory with --data");
        }
        try {
            if (!acquire(lock)) {
                throw new UsageException("another Highwater is using " + root + "; give each its own --data");
            }
            checkLayout(root);
            return new DataDirectory(lock);
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private static boolean acquire(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    private static void checkLayout(Path root) throws IOException {
        Path file = root.resolve("layout-version");
        String found = Files.exists(file) ? Files.readString(file).strip() : "";
        if (found.isEmpty()) {
            Files.writeString(file, LAYOUT + "\n");
        } else if (!found.equals(LAYOUT)) {
            throw new UsageException(root + " has layout " + found + " and this Highwater knows only " + LAYOUT
                    + "; run the newer Highwater that wrote it, or choose another --data");
        }
    }
}
