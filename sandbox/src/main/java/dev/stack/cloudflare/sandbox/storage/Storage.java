package dev.stack.cloudflare.sandbox.storage;

import java.util.function.Supplier;

/** Where the account lives between requests. */
public interface Storage {
    Storage MEMORY = new Storage() {
        @Override
        public <T> T read(Supplier<T> work) {
            return work.get();
        }

        @Override
        public <T> T write(Supplier<T> work) {
            return work.get();
        }
    };

    /** Runs work that leaves the account as it is, on its latest state. */
    <T> T read(Supplier<T> work);

    /** Runs work on the account's latest state and keeps what it changed. */
    <T> T write(Supplier<T> work);
}
