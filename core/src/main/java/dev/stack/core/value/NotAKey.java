package dev.stack.core.value;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The kinds of text that end up in a key's variable by mistake. Each is a guess, which {@code --accept} overrules. */
public enum NotAKey {
    REFERENCE(
            "a secret manager's reference or ciphertext that nothing resolved",
            "Run stack through the tool that resolves it, such as 'op run -- stack apply'.",
            "(?:(?:op|vault|doppler|keeper|bws?|bitwarden|akeyless|infisical|berglas|sops|pass|gopass|sm|gcpsm|gcp-?secrets?|ssm|awssm"
                    + "|aws-?secrets?|secrets-?manager|akv|azure-?key-?vault|kms|secrets?)://"
                    + "|(?:secret)?ref\\+\\w+://|encrypted:|vault:|(?:aws:)?(?:ssm|secretsmanager):|gcp:secretmanager:|secure:|secret-?ref:|env:|file:|op\\(|(?:/var)?/run/secrets/|fn::|os\\.environ/|<path:|projects/[^/]+/secrets/"
                    + "|arn:aws[\\w-]*:(?:secretsmanager|ssm|kms):|@Microsoft\\.KeyVault\\(|https://[\\w-]+\\.vault\\.azure\\.net/"
                    + "|\\{\\{resolve:|ENC[\\[(]|EJ\\[\\d:|\\{cipher}|!vault|\\$ANSIBLE_VAULT;|age-encryption\\.org/|\\x00GITCRYPT"
                    + "|-----BEGIN (?:PGP MESSAGE|AGE ENCRYPTED FILE)-----|(?-i:U2FsdGVkX1|AQICAH)).*"),
    STAND_IN_FILE(
            "a file that is still encrypted, or a pointer to the real file",
            "Decrypt or fetch it first, as with 'sops decrypt' or 'git lfs pull'.",
            "\\uFEFF?(?:version https://(?:git-lfs|hawser)\\.github\\.com/spec/|/annex/objects/|outs:\\s+- md5:).*"
                    + "|.*(?-i:ENC\\[(?:AES256_GCM|PKCS7),|\"EJ\\[\\d:|=\"?encrypted:B|!vault \\|\\s+\\$ANSIBLE_VAULT;|kind: SealedSecret\\s).*"),
    UNEXPANDED(
            "a variable or a command that nothing expanded",
            "Check the syntax in the CI system or the shell that was meant to fill it in.",
            "\\$\\{.+}|\\$\\(.+\\)|\\$\\[.+]|`.+`|\\{\\{.+}}|#\\{.+}#?|<%.+%>|<<.+>>|\\(\\(.+\\)\\)|%[a-z_][\\w.:-]*%|\\$env:\\w+"
                    + "|(?-i:\\$[A-Z_][A-Z\\d_]*|\\$[a-z]+(?:_[a-z]+){1,9}|\\$[A-Za-z]+(?:Key|Token)|__[A-Z][A-Z\\d_]*__|@[A-Z][A-Z\\d_]*@|![A-Z][A-Z\\d_]*!)"
                    + "|(?:process\\.env|secrets|env)\\.(?-i:[A-Z][A-Z\\d_]*)|os\\.(?:environ|getenv)\\W.*"),
    /** Unlike other secrets, no key holds these anywhere, or is the name of a variable. */
    PARTLY_EXPANDED(
            UNEXPANDED.noun,
            UNEXPANDED.remedy,
            "\\$[a-z_][\\w-]*|.*(?:\\$[{(]|\\{\\{).*|(?:secrets|vars?|env|local)\\.[a-z_-]+|env\\(.*"
                    + "|(?-i:(?!YOUR_)[A-Z]+(?:_[A-Z]+){0,9}_(?:KEY|APIKEY|TOKEN|SECRET))"
                    + "|(?:openai|anthropic|google|gemini|groq|mistral|openrouter|azure|cohere|deepseek|xai)[-_]api[-_]?key"),
    MASKED(
            "a key that is masked or cut short",
            "A dashboard or a log shows only part of a key. Use the whole one, or create another.",
            ".*(?:\\*{2}|-\\.{2}|[\\u2022\\u25CF\\u2026\\u00B7]|\\.{3}).*|(?:\\w+-){0,3}\\W*(?:redacted|masked|hidden|sensitive|filtered|secure)(?: value)?\\W*"
                    + "|(?=.{1,200}$)(?:.*x{12}.*|.*x{8}|(?:[a-z]{1,8}\\d{0,2}[-_]){0,3}x{3,}(?:[-_]x+)*)"),
    PLACEHOLDER(
            "a placeholder from a manual",
            "Put the real key there.",
            "(?=.{1,200}$)(?:(?:[a-z]{1,8}\\d{0,2}[-_]){0,3}(?:<.*>|\\[(?!object )[\\w -]+]|\\{[\\w -]+}"
                    + "|(?:your|insert|enter|paste|put|replace|add)(?:[-_ ]|(?=api|key))[a-z_ -]*\\d{0,4}|my[-_]api[-_]key|[a-z_-]*[-_]here"
                    + "|change[-_]?(?:me|this|it)|replace[-_]?me|placeholder(?:[-_][a-z]+)?|todo|tbd|fixme)|api[-_]?key|sk-(?:proj-|ant-|or-)?)"),
    NOTHING(
            "a program's word for a missing value",
            "The step that fetches the key found none. Check the name that it asks for.",
            "null|nil|none|undefined|nan|n/a|true|false|unset|not[-_]?(?:set|needed|found)|0|empty|\\(null\\)|\\[object \\w+]|System\\.[a-z.]+|[-~]|\\{}|\\[]"),
    /** Base64 has slashes too, and may start with one, so a slash alone says nothing. */
    PATH(
            "the path of a file, not its content",
            "Read the file with ${file:path}. In GitLab, give the variable the type Variable, not File.",
            "(?=.{1,1024}$)(?:(?:~|\\.{1,2}|[a-z]:|%\\w+%|\\$\\w+)[/\\\\].*|\\\\\\\\\\w.*|[\\w. -]+(?:\\\\[\\w. -]{2,}){1,30}"
                    + "|[\\w./@ -]*\\.(?:txt|json|key|pem|env|secret|token|ya?ml|enc|tmp)|[\\w./@-]*/(?-i:[A-Z][A-Z\\d]*(?:_[A-Z\\d]+){1,9})"
                    + "|(?-i:/(?:builds|home|Users|root|tmp|var|etc|run|mnt|opt|srv|usr|app|dev|private|workspace|github|secrets|vault)/.*"
                    + "|/?(?:[A-Z]?[a-z\\d._@-]+/){1,30}\\.?[a-z]{3,}\\d?(?:[._-][a-z]+\\d?){0,9}))"),
    SURROUNDED(
            "more than the key alone",
            "Keep only the key: no 'Bearer', no name, no quotes, no comment and no space.",
            ".*(?:[\\s\"',#]|%0A|%20).*|.*(?:;|\\\\[nr])|(?:authorization|x-api-key|x-goog-api-key|api-key):.*|[a-z][a-z\\d+.-]*://.*"
                    + "|[\\w.-]*=(?:sk-|gsk_|xai-|AIza).*|[a-z_.-]*(?:key|token|secret)=(?:[^=].*)?"
                    + "|(?-i:[A-Z][A-Z\\d]*(?:_[A-Z\\d]+){1,9}=[^=].*|[A-Z_]+_(?:KEY|TOKEN):.*)"),
    UNSENDABLE(
            "text with a character that no HTTP header carries",
            "A word processor or a chat may have changed a hyphen or added a space of no width. Copy the key again.",
            ".*[^!-~].*"),
    /** Fine for a first try, and never a reason to lose a stored key. */
    STAND_IN(
            "a stand-in for a key",
            "Put the real key there.",
            "test|(?:sk-)?(?:dummy|fake|unused)(?:[-_]api)?(?:[-_](?:key|value))?"),
    /** This kind and the next have no pattern, since they depend on the vendor or on the field. */
    OTHER_CREDENTIAL(
            "an admin key or a login token, not an API key",
            "The gateway would send it with every request. Create an API key at the vendor, and use that.",
            "(?!)"),
    ESCAPED_TWICE(
            "a private key whose line breaks were escaped twice",
            "Pass the JSON as it was downloaded, with one backslash in each \\n.",
            "(?!)");

    private static final Pattern PEM =
            Pattern.compile("(?s)\\s*-----BEGIN [A-Z ]+-----(.*?)(-----END [A-Z ]+-----\\s*)?");

    private final String noun;
    private final String remedy;
    private final Pattern pattern;

    NotAKey(String noun, String remedy, String pattern) {
        this.noun = noun;
        this.remedy = remedy;
        this.pattern = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    }

    /** For a secret that may hold any bytes. */
    public static Optional<NotAKey> unresolved(String text) {
        return first(EnumSet.of(REFERENCE, STAND_IN_FILE, UNEXPANDED), text.strip());
    }

    /**
     * For a key that is sent in a header.
     *
     * @param overwrites it would replace a stored value
     */
    public static Optional<NotAKey> of(String text, boolean overwrites) {
        return first(EnumSet.range(REFERENCE, overwrites ? STAND_IN : UNSENDABLE), text);
    }

    /** For a PEM key in a JSON credential. What stands between its first and last line is judged as a key is. */
    public static Optional<NotAKey> ofPrivateKey(String text, boolean overwrites) {
        Matcher pem = PEM.matcher(text);
        if (text.contains("\\n")) {
            return Optional.of(ESCAPED_TWICE);
        }
        if (pem.matches() && (pem.group(2) == null || pem.group(1).isBlank())) {
            return Optional.of(MASKED);
        }
        String body = pem.matches() ? pem.group(1) : text;
        String oneLine = body.lines().map(String::strip).collect(Collectors.joining());
        return unresolved(text).or(() -> of(oneLine, overwrites));
    }

    public String noun() {
        return noun;
    }

    /** Names the origin and the kind, and never the value. */
    public String cause(Secret value) {
        return "the value from " + value.origin() + " is " + noun;
    }

    public String remedy() {
        return remedy;
    }

    private static Optional<NotAKey> first(Set<NotAKey> kinds, String text) {
        return kinds.stream()
                .filter(kind -> kind.pattern.matcher(text).matches())
                .findFirst();
    }
}
