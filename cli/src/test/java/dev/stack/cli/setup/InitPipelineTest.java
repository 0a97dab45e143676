package dev.stack.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.OnChat;
import dev.stack.cli.fixtures.Project;
import dev.stack.cli.fixtures.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code stack init --ci} writes and says. {@code GitHubPipelineIT} and {@code GitLabPipelineIT} run the result. */
class InitPipelineTest extends OnChat {
    private static final Path EXAMPLES = Path.of("..", "examples");
    private static final String WORKFLOW = ".github/workflows/stack-chat.yml";
    private static final String JOBS = ".gitlab/stack-chat.yml";

    /** After a change of a template, write the examples again with {@code -Dexamples.write=true}. */
    @ParameterizedTest
    @CsvSource({
        "github, --ci github",
        "github-previews-approval, --ci github --previews --approval",
        "gitlab, --ci gitlab",
        "gitlab-previews-approval, --ci gitlab --previews --approval"
    })
    void theExamplesAreWhatItWrites(String example, String options) throws IOException {
        project.declare(Files.readString(EXAMPLES.resolve("ci/stack.yaml")));
        Path folder = EXAMPLES.resolve("ci/" + example);

        init(options).succeeds();

        Map<String, String> written = pipelinesIn(project.folder);
        if (Boolean.getBoolean("examples.write")) {
            written.forEach(new Project(folder, cloudflare)::write);
        }
        assertThat(pipelinesIn(folder)).isEqualTo(written);
    }

    @ParameterizedTest
    @CsvSource({"ci, github", "ci, gitlab", "minted, github", "minted, gitlab", "two-vendors, github"})
    void theDefaultIsOneFileOfAtMostSeventyLines(String example, String host) throws IOException {
        project.declare(Files.readString(EXAMPLES.resolve(example + "/stack.yaml")))
                .write(".gitlab-ci.yml", "{}");

        init("--ci " + host).succeeds();

        Map<String, String> written = pipelinesIn(project.folder);
        written.remove(".gitlab-ci.yml");
        assertThat(written.values())
                .singleElement()
                .satisfies(text -> assertThat(text.lines()).hasSizeLessThanOrEqualTo(70));
    }

    @ParameterizedTest
    @CsvSource({"github", "gitlab"})
    void theNightlyJobsTokenMayReadTheAuditLog(String host) {
        assertThat(init("--ci " + host).succeeds().out().lines())
                .filteredOn(line -> line.contains(" CLOUDFLARE_API_TOKEN:"))
                .singleElement()
                .asString()
                .contains("Account Settings Read");
    }

    @Test
    void eachStageGetsTheVariablesThatItReadsAndNoValue() throws IOException {
        project.set("TEAM", "search").set("GITHUB_SHA", "c0ffee").declare(Project.CHAT + """
                    comment: ${env.TEAM} ${env.GITHUB_SHA}
                  groq:
                    type: AiGatewayProviderKey
                    stages: [prod]
                    gateway: gateway
                    provider: groq
                    value: ${env.GITHUB_GROQ}
                """);

        String said = init("--ci github --previews").succeeds().out();

        assertThat(read(WORKFLOW))
                .contains(
                        "TEAM: ${{ vars.TEAM }}",
                        "OPENAI_API_KEY: ${{ secrets.OPENAI_API_KEY }}",
                        "GITHUB_GROQ: ${{ secrets.STACK_GITHUB_GROQ }}")
                .doesNotContain("GITHUB_SHA", Project.OPENAI_KEY);
        assertThat(read(".github/workflows/stack-chat-previews.yml"))
                .contains("secrets.PREVIEW_OPENAI_API_KEY")
                .doesNotContain("GROQ");
        assertThat(said)
                .contains("variable  TEAM", "secret    STACK_GITHUB_GROQ", "YOUR-ORG/stack@YOUR-REF")
                .doesNotContain(Project.OPENAI_KEY);
        assertThat(cloudflare.takeRequests()).isEmpty();
    }

    @Test
    void aStackInAFolderIsNamedFromTheTopOfItsRepository() throws IOException {
        project.write(".git/HEAD", "").write("infra/my gateway/stack.yaml", Project.CHAT);

        Result result = new Project(project.folder.resolve("infra/my gateway"), cloudflare)
                .run(
                        "init",
                        "--ci=github",
                        "--stage=live",
                        "--branch=trunk",
                        "--from=https://github.com/acme/stack.git@v1.2.3");

        assertThat(result.succeeds().out()).contains("Wrote ../../" + WORKFLOW).doesNotContain("placeholder");
        assertThat(read(WORKFLOW))
                .contains("stage: live, file: \"infra/my gateway/stack.yaml\"", "uses: acme/stack@v1.2.3", "[trunk]")
                .doesNotContain("YOUR-", "main");
    }

    @Test
    void ifOneFileExistsNoneIsWritten() throws IOException {
        project.write(".github/workflows/stack-chat-previews.yml", "theirs");

        init("--ci github --previews").fails("stack-chat-previews.yml already exists");

        assertThat(pipelinesIn(project.folder).values()).containsExactly("theirs");
    }

    @Test
    void aTeamsGitLabPipelineIsKeptAndWarnedOf() throws IOException {
        String theirs =
                "spec: {inputs: {a: {default: b}}}\n---\nstages: [build, ship, .post]\njob: {script: [!reference [.a, b]]}\n";
        project.write(".gitlab-ci.yml", theirs);

        assertThat(init("--ci gitlab").succeeds().out()).contains("local: " + JOBS, "stage 'ship'", "A schedule");

        assertThat(read(".gitlab-ci.yml")).isEqualTo(theirs);
        assertThat(read(JOBS)).contains("stage: { default: \"ship\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --ci githbu                                           |                                  | github
            --previews                                            |                                  | goes with --ci only
            --ci github --stack other                             |                                  | cannot go with --stack
            --ci github --from acme/stack                         |                                  | OWNER/REPOSITORY@REF
            --ci github --from https://git.example.com/a.git@v1   |                                  | OWNER/REPOSITORY@REF
            --ci gitlab --from https://me:hunter2@example.com/a@v1 |                                 | without a password
            --ci github --branch a,b                              |                                  | one branch
            --ci github                                           | stages: {live: {}}               | Name one of its stages with --stage
            --ci github --previews                                | stages: {prod: {}}               | Add 'pr-*:'
            --ci gitlab --previews                                | stages: {"*": {protect: true}}   | no preview could be destroyed
            """)
    void whatCouldNotWorkIsRefusedBeforeAnyFileIsWritten(String options, @Nullable String top, String remedy)
            throws IOException {
        project.declare(Objects.toString(top, "") + "\n" + Project.CHAT);

        assertThat(init(options).fails(remedy).all()).doesNotContain("hunter2");

        assertThat(pipelinesIn(project.folder)).isEmpty();
    }

    @Test
    void aPreviewMayNotMint() {
        project.declare(
                Project.CHAT.replace("value: ${env.OPENAI_API_KEY}", "mint: {project: proj_a, rotateAfter: 30d}"));

        init("--ci github --previews").fails("'openai' would be minted in previews", "stages: [prod]");
    }

    @Test
    void aKeyThatOnlyProductionMintsGivesEachStageOnlyItsOwnVariable() throws IOException {
        project.declare(Project.CHAT + "    mint: {project: proj_a, rotateAfter: 30d, stages: [prod]}\n");

        init("--ci github --previews").succeeds();

        assertThat(read(WORKFLOW)).contains("OPENAI_ADMIN_KEY").doesNotContain("OPENAI_API_KEY");
        assertThat(read(".github/workflows/stack-chat-previews.yml"))
                .contains("OPENAI_API_KEY")
                .doesNotContain("OPENAI_ADMIN_KEY");
    }

    @Test
    void validateListsTheFilesThatAStageReads() {
        project.declare("stages: {dev: {varFiles: [dev.yaml]}, prod: {varFiles: [prod.yaml]}}\n"
                + Project.CHAT.replace("${env.OPENAI_API_KEY}", "${file:keys/openai}"));
        project.write("dev.yaml", "{}").write("prod.yaml", "{}").write("keys/openai", Project.OPENAI_KEY);

        assertThat(project.run("validate", "--stage=prod", "--list-files")
                        .succeeds()
                        .out()
                        .lines())
                .map(Path::of)
                .map(file -> project.folder.relativize(file).toString())
                .containsExactly("keys/openai", "prod.yaml", "stack.yaml");
        project.run("validate", "--list-files", "--json").fails("cannot go with");
    }

    @Test
    void aPlanThatTheApplyWouldRefuseCanFailAndIsThenNotSaved() {
        project.declare("strict: true\n" + Project.CHAT).apply().succeeds();
        project.set("OPENAI_API_KEY", "sk-test-openai-the-next-one").apply().succeeds();
        project.set("OPENAI_API_KEY", Project.OPENAI_KEY);

        project.plan().succeeds();
        Result refused = project.plan("--fail-if-refused", "--detailed-exitcode", "--out=a.plan")
                .fails("--accept rollback");

        assertThat(refused.json().has("errors")).isTrue();
        assertThat(project.folder.resolve("a.plan")).doesNotExist();
        project.plan("--fail-if-refused", "--accept=rollback").succeeds();
    }

    private Result init(String options) {
        return project.run(("init " + options).split(" "));
    }

    private String read(String file) throws IOException {
        return Files.readString(project.folder.resolve(file));
    }

    /** By the name of each file, without its folder. */
    private static Map<String, String> pipelinesIn(Path folder) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file :
                    all.filter(each -> each.toString().endsWith(".yml")).toList()) {
                files.put(file.getFileName().toString(), Files.readString(file));
            }
        }
        return files;
    }
}
