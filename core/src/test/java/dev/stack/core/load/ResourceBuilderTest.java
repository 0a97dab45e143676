package dev.stack.core.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.core.resource.Resource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResourceBuilderTest extends LoaderFixture {
    @Test
    void aResourceComesAfterThoseThatItRefersTo() {
        assertThat(addresses(widget("parent: two") + "  two: {type: Widget}")).containsExactly("two", "one");
    }

    @Test
    void forEachOverAMapGivesEachInstanceItsValuesAndItsOwnTarget() {
        List<Resource> resources = load("""
                name: shop
                vars:
                  tenants: {acme: {plan: gold}, globex: {plan: "${each.key}-${stage}"}}
                resources:
                  one: {type: Widget, forEach: "${var.tenants}", text: "${each.value.plan}"}
                  two: {type: Widget, forEach: "${var.tenants}", parent: "one[${each.key}]"}
                """).resources();

        assertThat(resources)
                .extracting(Resource::address)
                .containsExactly("one[acme]", "one[globex]", "two[acme]", "two[globex]");
        assertThat(resources.subList(2, 4))
                .extracting(two -> two.values()
                        .target(Widget.PARENT)
                        .orElseThrow()
                        .values()
                        .text(Widget.TEXT))
                .containsExactly("gold", "globex-dev");
    }

    @Test
    void forEachOverAListHasEachNameAsKeyAndValue() {
        assertThat(text(widget("forEach: [007]", "text: ${each.key}/${each.value}")))
                .isEqualTo("007/007");
        assertThat(addresses(widget("forEach: []"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            forEach:              => but is empty                    => For no instances, write []
            forEach: a,b          => but is a single value           => --var-file
            forEach: [a, a]       => forEach gives 'a' twice         => Remove one
            forEach: [a b]        => 'a b' is not valid as a name    => Use letters
            forEach: [{name: a}]  => holds names only                => write a map
            parent: oen           => unknown resource 'oen'          => Did you mean 'one'?
            parent: one           => cyclic reference                => Name a resource
            cuont: 1              => unknown Widget property 'cuont' => Did you mean 'count'?
            retry: {atempts: 1}   => unknown property 'atempts'      => Did you mean 'attempts'?
            retry: {delay: 1}     => retry.attempts is required      => How often.
            type: Widget          => duplicate key 'type'            => first given on line 4
            """)
    void oneMistakeGivesOneError(String line, String message, String remedy) {
        assertThat(error(widget(line))).startsWith("5:").contains(message, remedy);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            two: Widget                  => a resource must be a map
            two:                         => 'two' has no type
            two: {type: widget}          => Did you mean 'Widget'?
            two: {type: Widget, id: ONE} => 'two' and 'one' (line 3) both declare Widget 'ONE'
            t.o: {type: Widget}          => 't.o' is not valid as a resource name
            """)
    void aMistakenDeclarationGivesOneError(String line, String message) {
        assertThat(error(WIDGET + "  " + line)).startsWith("5:").contains(message);
    }

    @Test
    void instancesThatShareAnIdentityAreToldHowToDiffer() {
        assertThat(error(widget("forEach: [a, b]", "id: same"))).contains("both declare Widget 'same'", "${each.key}");
    }

    @Test
    void aReferenceToAnUnreadableResourceIsNoSecondError() {
        assertThat(error(widget("parent: two") + "  two: {type: Gadget}")).contains("unknown type 'Gadget'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"two: {type: Gadget}", "two: {type: Widget, stages: [elsewhere]}"})
    void aMistypedReferenceFindsAResourceThatIsNotLoaded(String two) {
        assertThat(errors(widget("parent: tow") + "  " + two))
                .anySatisfy(each -> assertThat(each).contains("unknown resource 'tow'", "Did you mean 'two'?"));
    }

    @Test
    void aLongerCycleOfReferencesIsRefused() {
        assertThat(error(widget("parent: two") + "  two: {type: Widget, parent: one}"))
                .contains("cyclic reference");
    }

    @Test
    void aReferenceToAllInstancesSaysHowToNameOne() {
        assertThat(error(widget("parent: two") + "  two: {type: Widget, forEach: [a]}"))
                .contains("two[${each.key}]");
    }

    @Test
    void aMistakeInEveryInstanceIsReportedOnceAndOneInASingleInstanceNamesIt() {
        assertThat(errors(widget("forEach: {a: {n: 1}, b: {m: 1}}", "flag: maybe", "count: ${each.value.n}")))
                .satisfiesExactly(
                        each -> assertThat(each).startsWith("6:11 flag must be"),
                        each -> assertThat(each).startsWith("7:12 ${each.value.n} is not defined for 'b'"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "resources:", "resources: {}", "resources:\n  # one:"})
    void aFileWithoutResourcesIsRefused(String rest) {
        assertThat(error("name: shop\n" + rest)).contains("'resources' is missing or empty", "stack destroy");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            A: ${resources.oen.id}  => Did you mean 'one'?
            A: ${resources.one.url} => Widget offers no attribute 'url'
            A: ${resources.one}     => an attribute is missing
            A: [a]                  => must be a single value
            1st: a                  => not valid as an output name
            """)
    void aMistakenOutputIsRefused(String line, String message) {
        assertThat(error(WIDGET + "outputs:\n  " + line)).startsWith("6:").contains(message);
    }
}
