package dev.stack.cloudflare.credential;

/**
 * What a plan does with the provider config that puts a secret into service. Cloudflare may delete a secret along with
 * its config, so deleting the config counts as deleting the value.
 */
public enum Binding {
    /** Also for a token or a {@code StoreSecret}, which serves as soon as it is stored. */
    STAYS_ON,
    STAYS_OFF,
    BIND,
    /** A config cannot be edited, so it is deleted and created again. */
    REBIND,
    UNBIND;

    /** Whether the secret is in service once the plan is applied. */
    boolean endsOn() {
        return this != STAYS_OFF && this != UNBIND;
    }
}
