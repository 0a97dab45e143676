package dev.stack.cloudflare.sandbox.storage;

import java.util.function.Supplier;

/** Where the account lives between requests: in memory, unless a subclass keeps it elsewhere. */
public class Storage {
    /** Runs work that leaves the account as it is, on its latest state. */
    public <T> T read(Supplier<T> work) {
        return work.get();
    }

    /** Runs work on the account's latest state and keeps what it changed. */
    public <T> T write(Supplier<T> work) {
        return work.get();
    }
}
