package dev.stack.cli.arguments;

/** The values of {@code --format}. Each command offers some of them. */
public enum Format {
    TEXT,
    JSON,
    YAML,
    MARKDOWN,
    DOTENV,
    SHELL,
    GITHUB;

    /** Whether it prints the document for programs, which has the same fields in JSON and in YAML. */
    public boolean isDocument() {
        return this == JSON || this == YAML;
    }
}
