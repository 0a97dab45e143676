package dev.stack.core.value;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;

/** Takes known secrets out of text that came from elsewhere, such as an API's error message. */
@API(status = API.Status.STABLE)
public final class Redactor {
    /** A run of this many characters from a secret counts as a leak, which also catches escaped and cut-off echoes. */
    private static final int FRAGMENT = 8;

    private final Set<String> secrets = ConcurrentHashMap.newKeySet();
    private final Set<String> doubtful = ConcurrentHashMap.newKeySet();
    private final Set<String> secretVariables = ConcurrentHashMap.newKeySet();
    private final Set<String> allowed = ConcurrentHashMap.newKeySet();
    private final SecretFragmentIndex pieces = new SecretFragmentIndex();

    /** Text that is shown by design, such as the address of a gateway. A secret within it is not hidden in our own text. */
    public void allow(String text) {
        allowed.add(text);
    }

    /** Whether the text is part of one that is shown by design. */
    @API(status = API.Status.INTERNAL)
    public boolean allows(String text) {
        for (String open : allowed) {
            if (open.contains(text)) {
                return true;
            }
        }
        return false;
    }

    public void learn(Secret secret) {
        String text = secret.isKnown() ? secret.reveal() : "";
        if (!text.isBlank() && secrets.add(text) && text.length() >= FRAGMENT) {
            pieces.add(text);
        }
    }

    /** A value that may as well be an ordinary word, such as a header's. Only {@link #scrub} hides it. */
    @API(status = API.Status.INTERNAL)
    public void suspect(String value) {
        doubtful.add(value);
    }

    /** The environment variables that feed a secret in any stage of the file, also one that this run does not read. */
    @API(status = API.Status.INTERNAL)
    public Set<String> secretVariables() {
        return secretVariables;
    }

    /** For what a server says: hides each secret, every recognisable fragment of one, and its encodings. */
    public String scrub(String text) {
        BitSet hidden = new BitSet();
        for (Set<String> known : List.of(secrets, doubtful)) {
            for (String secret : known) {
                int window = Math.min(FRAGMENT, secret.length());
                for (int at = 0; at + window <= text.length(); at++) {
                    String run = text.substring(at, at + window);
                    if (secret.contains(run) && !isCoincidence(run, secret)) {
                        hidden.set(at, at + window);
                    }
                }
            }
        }
        pieces.find(text, this::allows, hidden);
        return masked(text, hidden);
    }

    /** A run that a secret merely shares with a text that is shown by design, as a token may with a model's name. */
    private boolean isCoincidence(String run, String secret) {
        return allows(run) && !allows(secret);
    }

    /** For all that is printed or saved: hides each secret, its long pieces and its encodings. */
    public String scrubOutput(String text) {
        BitSet hidden = wholeSecretsIn(text);
        pieces.find(text, this::allows, hidden);
        return hidden.isEmpty() ? text : masked(text, hidden);
    }

    /** Hides whole secrets only. For a check that must not be tripped by a coincidence. */
    public String scrubWhole(String text) {
        BitSet hidden = wholeSecretsIn(text);
        return hidden.isEmpty() ? text : masked(text, hidden);
    }

    /** One secret may hold another, so all are found before any is replaced. */
    private BitSet wholeSecretsIn(String text) {
        BitSet hidden = new BitSet();
        for (String secret : secrets) {
            if (secret.length() >= FRAGMENT && text.contains(secret) && !allows(secret)) {
                for (int at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + secret.length())) {
                    hidden.set(at, at + secret.length());
                }
            }
        }
        return hidden;
    }

    private static String masked(String text, BitSet hidden) {
        StringBuilder scrubbed = new StringBuilder();
        int shown = 0;
        for (int at = hidden.nextSetBit(0); at >= 0; at = hidden.nextSetBit(shown)) {
            scrubbed.append(text, shown, at).append(Secret.MASK);
            shown = hidden.nextClearBit(at);
        }
        return scrubbed.append(text, shown, text.length()).toString();
    }
}
