package dev.stack.cloudflare.sandbox.wire;

/** The parts of the API, which differ in their envelope and in how they refuse bad input. */
public enum Service {
    SECRETS_STORE,
    AI_GATEWAY,
    TOKENS,
    AUDIT_LOG
}
