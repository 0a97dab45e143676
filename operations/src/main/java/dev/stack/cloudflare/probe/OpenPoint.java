package dev.stack.cloudflare.probe;

/** The open points, named as the sandbox's quirks are. Each says what the less likely reading means for a user. */
enum OpenPoint {
    COMMENT_LIMIT(
            "A mark and your own comment share that many characters, and a mark needs up to 128. A write that needs more fails."),
    /** The opposite of the next point, and no surprise. Released reports have this row, so scripts may read it. */
    CONFIG_DELETE_TAKES_SECRET(""),
    CONFIG_DELETE_KEEPS_SECRET(
            "Deleting a provider config keeps its key. stack deletes the secret itself where the file asks for that."),
    GATEWAY_CREATE_IGNORES_STORE("A new gateway gets its store only from a second request, which stack sends."),
    GATEWAY_PUT_MERGES(
            "An update keeps the settings that it leaves out. stack sends every setting, so nothing changes for you."),
    GATEWAY_DELETE_KEEPS_CONFIGS(
            "A gateway that is deleted by hand gets its old provider configs back when its id is used again. stack deletes the configs first."),
    GATEWAY_DELETE_TAKES_SECRETS(
            "Deleting a gateway deletes the keys on it, also those of other stages. Think twice before --force."),
    GATEWAY_EXISTS_IS_504(
            "A taken gateway id looks like an outage. stack reads the gateway back before it tries again."),
    GATEWAY_STORE_CHECKED("A gateway's store must exist. stack creates the store first."),
    NO_RESULT_INFO("Lists do not say how long they are, so each list costs one more request."),
    NO_TOTAL_PAGES("Lists do not count their pages. stack does not need the count."),
    SMALL_PAGES("Pages are shorter than asked for, so a large account costs more requests."),
    SECRET_STAYS_PENDING("A secret reads as pending until a gateway uses it. That status is no sign of a fault."),
    PATCH_RETURNS_TO_PENDING("A rotated key reads as pending for a while. Wait before you revoke the old key."),
    ACTIVATION_MOVES_MODIFIED(
            "Turning active counts as a change. A secret that turns active late can draw a false warning of an edit by hand."),
    DELETED_SECRETS_LISTED("Deleted secrets stay in the list, and so do the probe's. stack ignores them."),
    SECRET_READ_LAG("A new secret cannot be read at once. stack goes by the answer to its write."),
    CONFIG_LIST_LAG("A new provider config is listed late, so a plan straight after an apply may show the key again."),
    CONFIG_NEEDS_AUTHENTICATION("", "it needs a gateway that anyone may use"),
    SECRET_NAMES_IGNORE_CASE("Two secrets, or two aliases, cannot differ in case alone."),
    BATCH_NOT_ATOMIC(
            "A refused batch leaves some of its secrets behind. They carry their marks, so the next apply goes on from there."),
    BATCH_REVERSED("A batch is answered out of order. stack matches the answers by name."),
    SMALL_BATCHES("Batches of more than ten secrets are refused, so a large first apply costs more requests."),
    SECRET_IN_USE_UNDELETABLE("A secret cannot be deleted before its provider config. stack deletes the config first."),
    BOOLEAN_DEFAULT_CONFIG("default_config reads as true or false. stack reads both forms."),
    DEFAULT_ALIAS_LISTS_EMPTY("The alias 'default' is listed as empty text. stack reads both forms."),
    OFF_READS_AS_NULL("A setting that is off reads as null. stack reads both forms."),
    OTHER_LOG_DEFAULTS("A gateway made by hand stops logging after 100,000 entries. stack sends defaults of its own."),
    NULL_RATE_LIMITS_REFUSED("A gateway's rate limit cannot be null. stack sends 0."),
    SECOND_DEFAULT_REFUSED(
            "A provider can have one default key on a gateway. Set 'defaultConfig: false' on the others, or the apply fails."),
    SECOND_DEFAULT_DEMOTES(
            "A new default key takes the flag from the provider's other keys on that gateway, even those of other stages."),
    QUOTA_FORBIDDEN(
            "This token cannot read the quota. A plan assumes 100 secrets, and only warns when it would pass that."),
    NO_LAST_USED("'stack keys list' cannot say when a key was last used."),
    POLICY_REFERENCE_CONTRACT(
            "Policies follow the API reference, so a policy has no draft stage. stack uses only what both contracts have."),
    POLICY_NAMES_UNIQUE("Policies cannot share a name, so a changed policy has a stand-in for a moment."),
    CREDENTIALS_MASKED(
            "Credentials in a gateway's settings read back masked, so a plan cannot notice that one was edited by hand."),
    ROUTE_DATA_AS_STRING("A route's graph reads as text. stack reads both forms."),
    ROUTE_DUPLICATE_IS_500("A taken route name looks like an outage. stack tells the two apart by the message."),
    ROUTE_INVALID_GRAPH_FLAGGED(
            "A badly linked route is stored rather than refused. stack checks the routes of a file before it writes."),
    ROUTE_FALLBACK_REQUIRED(
            "A route's model element needs a fallback output. Give each one in a graph of your own a fallback."),
    LOGS_UNAVAILABLE("The gateways' logs cannot be listed, so 'stack keys usage' has no figures."),
    LOGS_KEPT_THREE_DAYS("'stack keys usage' covers three days at most."),
    LOGS_KEPT_SEVEN_DAYS("'stack keys usage' covers seven days at most."),
    STORE_DETACHES_IN_USE(
            "Cloudflare lets a gateway lose its store while keys depend on it. Take care with that setting in the dashboard."),
    FIRST_GATEWAY_SLOW("", "only an account's very first gateway shows it"),
    LOGS_WITHOUT_ALIAS("", OpenPoint.NEEDS_TRAFFIC),
    BARE_MODEL_IDS_MATCH("", OpenPoint.NEEDS_TRAFFIC),
    SPEND_RULES_PRICE_ALL("", OpenPoint.NEEDS_TRAFFIC),
    KEY_LISTS_LAG("", OpenPoint.NEEDS_VENDOR),
    NEW_KEYS_REFUSED("", OpenPoint.NEEDS_VENDOR),
    NEW_KEYS_NOT_FOUND("", OpenPoint.NEEDS_VENDOR),
    NO_SPEND_LIMIT("", OpenPoint.NEEDS_VENDOR),
    ADMIN_RATE_LIMITED("", OpenPoint.NEEDS_VENDOR),
    KEY_EXPIRY_REQUIRED("", OpenPoint.NEEDS_VENDOR),
    SERVICE_ACCOUNT_KEY_UNDELETABLE("", OpenPoint.NEEDS_VENDOR);

    private static final String NEEDS_TRAFFIC = "it needs traffic, which could cost money";
    private static final String NEEDS_VENDOR = "it needs a real key at a vendor";

    final String meaning;
    /** Why the point is never tried, and "" for one that is. */
    final String obstacle;

    OpenPoint(String meaning) {
        this(meaning, "");
    }

    OpenPoint(String meaning, String obstacle) {
        this.meaning = meaning;
        this.obstacle = obstacle;
    }
}
