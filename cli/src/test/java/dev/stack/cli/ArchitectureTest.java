package dev.stack.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.stack.cli.terminal.Host;
import dev.stack.cloudflare.SandboxTransport;
import dev.stack.cloudflare.api.Connection;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The boundaries that docs/internals/architecture.md describes. */
class ArchitectureTest {
    /** ArchUnit's own way to leave tests out does not know the folder of a quick build. */
    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("dev.stack");

    @ParameterizedTest(name = "{0} knows nothing of {1}")
    @CsvSource({
        "dev.stack.core.., dev.stack.cloudflare.. dev.stack.cli.. okhttp3.. java.net.. picocli..",
        "dev.stack.cloudflare.., dev.stack.cli.. picocli..",
        "dev.stack.cli.., okhttp3.. okio..",
        "dev.stack.cli.view.., java.nio.file..",
        "dev.stack.core.plan.., java.nio.file.. dev.stack.core.reconcile.. dev.stack.core.load..",
        "dev.stack.cloudflare.sandbox.., dev.stack.cloudflare.api.. dev.stack.cloudflare.account.. dev.stack.core.mark.. dev.stack.core.schema.."
    })
    void layersStayApart(String layer, String others) {
        noClasses()
                .that()
                .resideInAPackage(layer)
                .and()
                // It stands in for Cloudflare's server while the start-up cache is made.
                .haveNameNotMatching(".*\\.TrainingTls(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(others.split(" "))
                .check(PRODUCT);
    }

    @Test
    void onlyTheTerminalTouchesTheProcess() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.stack.cli.terminal")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .callMethod(System.class, "getenv")
                .orShould()
                .callMethod(System.class, "getenv", String.class)
                .check(PRODUCT);
    }

    /** Each room of {@code cli}, with all that it may reach. {@code startup} may reach the whole. */
    @ParameterizedTest(name = "{0} reaches only {1}")
    @CsvSource({
        "command, command context arguments terminal view",
        "context, context arguments terminal view",
        "terminal, terminal view arguments",
        "arguments, arguments",
        "view, view arguments"
    })
    void theArrowsOfTheCommandLineRunOneWay(String room, String reachable) {
        String[] allowed = Stream.of(reachable.split(" "))
                .map(name -> "dev.stack.cli." + name + "..")
                .toArray(String[]::new);

        noClasses()
                .that()
                .resideInAPackage("dev.stack.cli." + room + "..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.stack.cli..").and(resideOutsideOfPackages(allowed)))
                .check(PRODUCT);
    }

    @Test
    void groupsOfCommandsKnowNothingOfEachOther() {
        slices().matching("dev.stack.cli.command.(*)..")
                .should()
                .notDependOnEachOther()
                .check(PRODUCT);
    }

    @Test
    void noCommandIsHandedTheWholeProcess() {
        noClasses()
                .that()
                .resideInAPackage("dev.stack.cli.command..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Host.class)
                .check(PRODUCT);
    }

    @Test
    void onlyTheArgumentsKnowTheParser() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.stack.cli.arguments")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("picocli..")
                .check(PRODUCT);
    }

    @Test
    void theClientKnowsTheSandboxOnlyInDeprecatedMembers() {
        DescribedPredicate<JavaClass> sandbox =
                resideInAPackage("dev.stack.cloudflare.sandbox..").or(equivalentTo(SandboxTransport.class));

        noClasses()
                .that(resideInAPackage("dev.stack.cloudflare..")
                        .and(not(sandbox))
                        .and(not(equivalentTo(Connection.class))))
                .should()
                .dependOnClassesThat(sandbox)
                .check(PRODUCT);
        assertThat(PRODUCT.get(Connection.class).getAccessesFromSelf())
                .filteredOn(access -> sandbox.test(access.getTargetOwner()))
                .allMatch(access -> access.getOrigin().isAnnotatedWith(Deprecated.class));
    }

    @Test
    void thePartsOfTheSandboxHaveNoCycles() {
        slices().matching("dev.stack.cloudflare.sandbox.(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void theProvidersRootPackageHoldsOnlyTheReleasedEntryPoints() {
        assertThat(PRODUCT.getPackage("dev.stack.cloudflare").getClasses())
                .filteredOn(JavaClass::isTopLevelClass)
                .extracting(JavaClass::getSimpleName)
                .containsExactlyInAnyOrder(
                        "Cloudflare", "CloudflareCatalog", "SandboxTransport", "Warmup", "package-info");
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.stack.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void nothingStartsAnObjectMapper() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveSimpleName("ObjectMapper")
                .check(PRODUCT);
    }
}
