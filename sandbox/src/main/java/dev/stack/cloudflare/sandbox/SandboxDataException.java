package dev.stack.cloudflare.sandbox;

/** The sandbox's data cannot be read or written. The message names the file and the remedy. */
public final class SandboxDataException extends RuntimeException {
    public SandboxDataException(String message) {
        super(message);
    }

    public SandboxDataException(String message, Throwable cause) {
        super(message, cause);
    }
}
