package dev.stack.core.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NotAKeyTest {
    private static final Map<NotAKey, List<String>> SAMPLES = Map.of(
            NotAKey.REFERENCE,
                    List.of(
                            "op://Team/OpenAI/credential",
                            "encrypted:BDmadeUp/+a==",
                            "ref+vault://kv/app#/key",
                            "ENC[AES256_GCM,data:abc,iv:x]",
                            "vault:secret/data/app#key",
                            "arn:aws:secretsmanager:eu-west-1:1:secret:key",
                            "{{resolve:secretsmanager:key}}",
                            "@Microsoft.KeyVault(VaultName=a;SecretName=b)",
                            "projects/1/secrets/key/versions/latest",
                            "$ANSIBLE_VAULT;1.1;AES256\n3132",
                            "os.environ/OPENAI_API_KEY",
                            "secretref:openai-key",
                            "file:/run/secrets/x",
                            "aws:ssm:/a/b"),
            NotAKey.UNEXPANDED,
                    List.of(
                            "$(openai-api-key)",
                            "${OPENAI_API_KEY:-}",
                            "${{ secrets.OPENAI-KEY }}",
                            "$env:OPENAI_API_KEY",
                            "$openai_api_key",
                            "{{ .Values.key }}",
                            "`cat key.txt`",
                            "$(op read op://a/b/c)",
                            "%env.OPENAI_API_KEY%",
                            "#{OpenAiKey}",
                            "((openai-key))",
                            "<< parameters.key >>",
                            "<%= ENV['KEY'] %>",
                            "process.env.OPENAI_API_KEY",
                            "__OPENAI_KEY__"),
            NotAKey.PARTLY_EXPANDED,
                    List.of(
                            "sk-${SUFFIX}-a",
                            "$mine",
                            "OPENAI_API_KEY",
                            "HF_TOKEN",
                            "openai-api-key",
                            "var.openai_api_key"),
            NotAKey.MASKED,
                    List.of(
                            "sk-proj-abcd\u2022\u2022\u2022\u2022",
                            "***",
                            "sk-...abcd",
                            "sk-ab\u2026cd",
                            "[MASKED]",
                            "[REDACTED]",
                            "(sensitive value)",
                            "sk-xxxxxxxx",
                            "sk-ab**cd",
                            "sk-..abcd",
                            "sk-proj-abcdXXXXXXXX",
                            "sk-proj-abcdXXXXXXXXXXXXXXXX"),
            NotAKey.PLACEHOLDER,
                    List.of(
                            "<your-api-key>",
                            "sk-<key>",
                            "YOUR_API_KEY_HERE",
                            "sk-your-key",
                            "sk-your-key-123",
                            "my-api-key",
                            "placeholder-key",
                            "YourApiKey",
                            "changeme",
                            "REPLACE_ME",
                            "TODO",
                            "[api key]",
                            "sk-"),
            NotAKey.NOTHING,
                    List.of(
                            "null",
                            "None",
                            "undefined",
                            "not-set",
                            "nil",
                            "[object Object]",
                            "System.Security.SecureString",
                            "false",
                            "{}"),
            NotAKey.SURROUNDED,
                    List.of(
                            "Bearer sk-4f9a1c",
                            "OPENAI_API_KEY=sk-4f9a1c",
                            "api_key=sk-4f9a1c",
                            "OPENAI_API_KEY=",
                            "openai=sk-4f9a1c",
                            "OPENAI_API_KEY:sk-4f9a1c",
                            "sk-4f9a,sk-1c7e",
                            "sk-4f9a1c%0A",
                            "sk-4f9a1c # production",
                            "sk-4f9a1c\"",
                            "sk-4f9a1c,",
                            "sk-4f9a\n1c7e",
                            "sk-4f9a1c\\n",
                            "x-api-key:sk-4f9a1c",
                            "{\"key\":\"sk-4f9a1c\"}",
                            "https://platform.example.com/keys"),
            NotAKey.UNSENDABLE, List.of("sk\u20134f9a1c", "sk-4f9a\u200b1c", "sk-4f9a\u00a01c", "\u001b[0msk-4f9a1c"));

    @Test
    void eachKindIsRecognised() {
        SAMPLES.forEach((kind, texts) -> texts.forEach(
                text -> assertThat(NotAKey.of(text, false)).as(text).contains(kind)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sk-proj-Ab3_xxxxQ9-z",
                "aB3+/x9Null0==",
                "AB3DE9=",
                "3f2a-77c1:9d8e7f6a",
                "eyJhbGci.eyJzdWIi.c2ln",
                "4f9a.yourK3y9",
                "AIzaSyD-9tSrke72",
                "sk-test",
                "apikey:4f9a1c7e",
                "key-1",
                "None9f8e7d",
                "made-up-key",
                "ABCDEF0123456789"
            })
    void keysOfEveryShapePass(String key) {
        assertThat(NotAKey.of(key, true)).isEmpty();
    }

    @Test
    void randomKeysPass() {
        Random random = new Random(10);
        for (int i = 0; i < 3000; i++) {
            byte[] bytes = new byte[16 + random.nextInt(80)];
            random.nextBytes(bytes);
            String key = i % 2 == 0
                    ? Base64.getEncoder().encodeToString(bytes)
                    : "sk-" + Base64.getUrlEncoder().encodeToString(bytes);
            assertThat(NotAKey.of(key, true)).as(key).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/builds/team/app.tmp/OPENAI_API_KEY",
                "/Volumes/Work/CI/OPENAI_API_KEY",
                "/home/Runner/a8Fq2",
                "/keys/prod/openai",
                "./key",
                "../Keys/a8Fq2",
                "~/.openai",
                "$HOME/.config/key",
                "secrets/openai-key",
                "config/Prod Keys/OpenAI.txt",
                "openai.key",
                "C:\\GitLab-Runner\\builds\\app.tmp\\OPENAI_API_KEY",
                "C:/Program Files/a8Fq2",
                "\\\\server\\share\\key",
                "%USERPROFILE%\\key",
                "secrets\\openai"
            })
    void aPathIsNoKeyButMayBeAnotherSecret(String path) {
        assertThat(NotAKey.of(path, false)).contains(NotAKey.PATH);
        assertThat(NotAKey.unresolved(path)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "version https://git-lfs.github.com/spec/v1\r\noid sha256:4d7a\r\nsize 12\r\n",
                "\uFEFFversion https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n",
                "/annex/objects/SHA256E-s12--4d7a.pem\n",
                "# keys\npassword: ENC[AES256_GCM,data:Zm9v,type:str]\nsops:\n  version: 3.9.0\n",
                "{\n\t\"data\": \"ENC[AES256_GCM,data:Zm9v,type:str]\",\n\t\"sops\": {}\n}",
                "PASSWORD=ENC[AES256_GCM,data:Zm9v,type:str]\nsops_version=3.9.0\n",
                "DOTENV_PUBLIC_KEY=\"03f8\"\nPASSWORD=\"encrypted:BDqDBibm4w\"\n"
            })
    void aFileThatStandsInForTheRealOneIsNoSecretAtAll(String file) {
        assertThat(NotAKey.unresolved(file)).contains(NotAKey.STAND_IN_FILE);
    }

    @Test
    void keysWithManySlashesPass() {
        Random random = new Random(22);
        for (int i = 0; i < 5000; i++) {
            byte[] bytes = new byte[30];
            random.nextBytes(bytes);
            StringBuilder key = new StringBuilder(Base64.getEncoder().encodeToString(bytes));
            random.ints(3, 0, key.length()).forEach(at -> key.setCharAt(at, '/'));
            assertThat(NotAKey.of((i % 2 == 0 ? "/" : "") + key, true))
                    .as("%s", key)
                    .isEmpty();
        }
        assertThat(NotAKey.of("acct42/9f8e7d6c5b4a", true)).isEmpty();
    }

    @Test
    void theLargestSecretIsJudgedWithoutOverflowingTheStack() {
        for (String unit : List.of("a/", "a\\", "A_", "a.", " ", "\n")) {
            String text = "-----BEGIN PRIVATE KEY-----" + unit.repeat(30_000) + "-----END PRIVATE KEY-----";
            assertThat(NotAKey.unresolved(text)).isEmpty();
            assertThat(NotAKey.of(unit.repeat(30_000) + "\u00e9", true)).isPresent();
        }
    }

    @Test
    void aStandInIsFineUnlessItOverwrites() {
        assertThat(NotAKey.of("dummy", false)).isEmpty();
        assertThat(NotAKey.of("dummy", true)).contains(NotAKey.STAND_IN);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgres://u:p@db/app",
                "$2b$12$abcdefgh",
                "$uperSecret1",
                "null",
                "a b\nc",
                "{\"a\": {\"b\": 1}}",
                "-----BEGIN PRIVATE KEY-----\nabc"
            })
    void otherSecretsMayHoldAnythingThatIsResolved(String text) {
        assertThat(NotAKey.unresolved(text)).isEmpty();
    }
}
