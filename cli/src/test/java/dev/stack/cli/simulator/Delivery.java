package dev.stack.cli.simulator;

/** The command that a token's {@code deliver} names. Files in the stack's folder steer it, and show what it got. */
final class Delivery {
    /** Holds each token that the command got, one a line. */
    static final String RECEIVED = "received";

    /** While this file exists, the command fails before it reads the token. */
    static final String REFUSE = "refuse";

    /** While this file exists, the command passes the token on and then fails, as if its reply was lost. */
    static final String FAIL_LATE = "fail-late";

    static final String SCRIPT_FILE = "deliver.sh";

    /** It prints the token, as careless tools do, so that {@link NoLeak} sees whether its output is scrubbed. */
    static final String SCRIPT = """
            test -e %s && exit 1
            read -r token
            echo "$token" >> %s
            echo "stored $token"
            test ! -e %s
            """.formatted(REFUSE, RECEIVED, FAIL_LATE);

    private Delivery() {}
}
