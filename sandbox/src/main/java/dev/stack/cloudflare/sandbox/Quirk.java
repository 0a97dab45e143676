package dev.stack.cloudflare.sandbox;

import org.apiguardian.api.API;

/** Points on which Cloudflare's behaviour is unknown or disputed. Without a quirk, the likelier reading holds. */
@API(status = API.Status.STABLE)
public enum Quirk {
    /** Deleting a provider config deletes its secret. That is the default now, so this changes nothing. */
    CONFIG_DELETE_TAKES_SECRET,
    /** Creating a gateway drops {@code store_id}, so that only a PUT attaches a store. */
    GATEWAY_CREATE_IGNORES_STORE,
    /** A gateway PUT keeps the settings that it omits. */
    GATEWAY_PUT_MERGES,
    /** A deleted gateway's provider configs reappear when its id is used again. */
    GATEWAY_DELETE_KEEPS_CONFIGS,
    /** Deleting a gateway deletes the secrets of its provider configs. */
    GATEWAY_DELETE_TAKES_SECRETS,
    /** Creating a gateway that exists answers 504 with an HTML page. */
    GATEWAY_EXISTS_IS_504,
    /** A gateway's {@code store_id} must name a store that exists. */
    GATEWAY_STORE_CHECKED,
    /** Lists have no {@code result_info}. */
    NO_RESULT_INFO,
    /** A list's {@code result_info} has no {@code total_pages}. */
    NO_TOTAL_PAGES,
    /** A page holds at most two rows, and reports that as its {@code per_page}. */
    SMALL_PAGES,
    /** A secret reads as pending until it is first bound, although it is usable after the pending time. */
    SECRET_STAYS_PENDING,
    /** A new value makes a secret pending again. */
    PATCH_RETURNS_TO_PENDING,
    /** A secret's {@code modified} moves when it becomes active. */
    ACTIVATION_MOVES_MODIFIED,
    /** Deleted secrets stay in the list, with the status {@code deleted}. */
    DELETED_SECRETS_LISTED,
    /** The first GET of a new secret misses it. */
    SECRET_READ_LAG,
    /** The first listing after a provider config was created misses it. */
    CONFIG_LIST_LAG,
    /** Creating a provider config is refused while the gateway's authentication is off. */
    CONFIG_NEEDS_AUTHENTICATION,
    /** Secret names that differ only in case collide. */
    SECRET_NAMES_IGNORE_CASE,
    /** A refused batch of secrets keeps those before the one at fault. */
    BATCH_NOT_ATOMIC,
    /** A batch of secrets is answered in reverse order. */
    BATCH_REVERSED,
    /** A batch of more than ten secrets is refused. */
    SMALL_BATCHES,
    /** A secret that a provider config uses cannot be deleted. */
    SECRET_IN_USE_UNDELETABLE,
    /** {@code default_config} reads as true or false rather than 1 or 0. */
    BOOLEAN_DEFAULT_CONFIG,
    /** The alias {@code default} is listed as empty text. */
    DEFAULT_ALIAS_LISTS_EMPTY,
    /** A gateway's cache, rate limit and store read as null when off, rather than as 0 or empty text. */
    OFF_READS_AS_NULL,
    /** Log storage defaults to 100,000 entries and {@code STOP_INSERTING}. */
    OTHER_LOG_DEFAULTS,
    /** A gateway's rate limit and its interval must be numbers. */
    NULL_RATE_LIMITS_REFUSED,
    /** A second default config for one provider is refused. */
    SECOND_DEFAULT_REFUSED,
    /** A second default config for one provider takes the flag from the first. */
    SECOND_DEFAULT_DEMOTES,
    /** Reading the quota of secrets is forbidden. */
    QUOTA_FORBIDDEN,
    /** Provider configs have no {@code last_used_at}. */
    NO_LAST_USED,
    /** Policies follow the API reference (no commit step, PATCH, paged list) rather than the guide. */
    POLICY_REFERENCE_CONTRACT,
    /** Two policies of one gateway cannot share a name. */
    POLICY_NAMES_UNIQUE,
    /** Credentials in {@code otel}, {@code stripe} and a custom provider's headers read back masked. */
    CREDENTIALS_MASKED,
    /** A route version's {@code data} and {@code active} are strings, as the specification has them. */
    ROUTE_DATA_AS_STRING,
    /** A duplicate route name answers 500 with a database error. */
    ROUTE_DUPLICATE_IS_500,
    /** A route whose elements are badly linked is stored with {@code is_valid: false} rather than refused. */
    ROUTE_INVALID_GRAPH_FLAGGED,
    /** A route's model and rate elements must have a {@code fallback} output. */
    ROUTE_FALLBACK_REQUIRED,
    /** The vendors' lists of keys and service accounts are a minute behind. */
    KEY_LISTS_LAG,
    /** A vendor refuses a key for five seconds after minting it. */
    NEW_KEYS_REFUSED,
    /** OpenAI mints only keys that expire within 365 days. */
    KEY_EXPIRY_REQUIRED,
    /** OpenAI deletes a service account's key only with the account. */
    SERVICE_ACCOUNT_KEY_UNDELETABLE,
    /** The account is on the newer log storage, and listing a gateway's logs fails. */
    LOGS_UNAVAILABLE,
    /** Log entries have no {@code byok} field. */
    LOGS_WITHOUT_ALIAS,
    /** Policies and spend rules match a model by its bare name too, not only as {@code provider/model}. */
    BARE_MODEL_IDS_MATCH,
    /** Spend rules let Google AI Studio, OpenRouter and custom providers through, rather than answering 403. */
    SPEND_RULES_PRICE_ALL,
    /** The account is on the newer log storage and the free plan, which keeps logs for three days. */
    LOGS_KEPT_THREE_DAYS,
    /** The account is on the newer log storage and a paid plan, which keeps logs for seven days. */
    LOGS_KEPT_SEVEN_DAYS,
    /** For a minute from the first attempt, creating an account's first gateway answers 503 with code 7015. */
    FIRST_GATEWAY_SLOW,
    /** A gateway's store can be detached while stored keys or secret references depend on it. */
    STORE_DETACHES_IN_USE,
    /** Deleting a provider config keeps its secret. Wins over {@link #CONFIG_DELETE_TAKES_SECRET}. */
    CONFIG_DELETE_KEEPS_SECRET,
    /** For ten seconds, a vendor answers 404 to a read of a new key or service account, and lists neither. */
    NEW_KEYS_NOT_FOUND,
    /** OpenAI returns a key without its {@code spend_limit}. */
    NO_SPEND_LIMIT,
    /** OpenAI allows seven requests a minute to each endpoint of its admin API, and sends no {@code Retry-After}. */
    ADMIN_RATE_LIMITED
}
