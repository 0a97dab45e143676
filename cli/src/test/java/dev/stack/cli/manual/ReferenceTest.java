package dev.stack.cli.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.cli.fixtures.FakeCloudflare;
import dev.stack.cli.fixtures.Project;
import dev.stack.cloudflare.CloudflareCatalog;
import dev.stack.core.load.CommonProperties;
import dev.stack.core.resource.ResourceKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the committed schema and reference page to the property declarations. */
class ReferenceTest {
    private static final Path DOCS = Path.of("..", "docs");
    private static final String UPDATE = "STACK_UPDATE_DOCS";

    @Test
    void theCommittedSchemaIsWhatTheCommandPrints(@TempDir Path folder) throws IOException {
        try (FakeCloudflare cloudflare = new FakeCloudflare()) {
            assertCurrent(
                    "stack.schema.json",
                    new Project(folder, cloudflare).run("schema").succeeds().out());
        }
    }

    @Test
    void theReferencePageHasEveryTypeAsDeclared() throws IOException {
        String page = fill(
                Files.readString(DOCS.resolve("reference/resources.md")),
                "common",
                ResourceTables.table(CommonProperties.ALL));
        for (ResourceKind kind : CloudflareCatalog.INSTANCE.types()) {
            page = fill(page, kind.name(), ResourceTables.of(kind));
        }

        assertCurrent("reference/resources.md", page);
    }

    private static String fill(String page, String block, String text) {
        String begin = "<!-- begin " + block + " -->\n";
        assertThat(page.contains(begin))
                .as("resources.md has a section with %s", begin)
                .isTrue();
        int start = page.indexOf(begin) + begin.length();
        return page.substring(0, start) + "\n" + text + "\n" + page.substring(page.indexOf("<!-- end -->", start));
    }

    private static void assertCurrent(String name, String generated) throws IOException {
        if (System.getenv(UPDATE) != null) {
            Files.writeString(DOCS.resolve(name), generated);
        }
        assertThat(DOCS.resolve(name))
                .as("run this test with %s=1 to refresh %s", UPDATE, name)
                .usingCharset(UTF_8)
                .hasContent(generated);
    }
}
