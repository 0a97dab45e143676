package dev.stack.core.load;

import com.fasterxml.jackson.databind.JsonNode;

/** Supplies the secrets that a run lacks. Only a run that cannot reach a real account may load with one. */
public interface MadeUpValues {
    /**
     * A value for an environment variable, the same in every run.
     *
     * @param resource the properties that precede the secret, which may decide its form. A missing node where the
     *     variable is only a part of the secret
     */
    String inPlaceOf(String variable, JsonNode resource);

    /** Whether text that was given as a key would pass for one. */
    boolean isKey(String text);
}
