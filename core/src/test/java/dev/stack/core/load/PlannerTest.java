package dev.stack.core.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.mark.Fingerprints;
import dev.stack.core.mark.Lifecycle;
import dev.stack.core.mark.Mark;
import dev.stack.core.mark.Owner;
import dev.stack.core.mark.Ownership;
import dev.stack.core.plan.Action;
import dev.stack.core.plan.Catalog;
import dev.stack.core.plan.Change;
import dev.stack.core.plan.Difference;
import dev.stack.core.plan.Holding;
import dev.stack.core.plan.Plan;
import dev.stack.core.plan.PlanOptions;
import dev.stack.core.plan.PlanOptions.Consent;
import dev.stack.core.plan.PlanOptions.Goal;
import dev.stack.core.plan.Planner;
import dev.stack.core.plan.ResourceType;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.Stack;
import dev.stack.core.schema.Property;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The planner's rules on ownership and guards, for one resource of a type that never differs from its file. */
class PlannerTest extends LoaderFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # live        | file          | goal    | consent         | planned
            absent        | declared      | APPLY   |                 | create
            ours          | declared      | APPLY   |                 | nothing
            ours          | protect: true | APPLY   |                 | update
            ours protect  | declared      | APPLY   |                 | update
            unmarked      | declared      | APPLY   |                 | no stack manages it
            unmarked      | declared      | APPLY   | ADOPT           | adopt
            damaged       | declared      | APPLY   |                 | is damaged
            damaged       | declared      | APPLY   | ADOPT           | adopt
            theirs        | declared      | APPLY   | ADOPT           | belongs to stack 'other'
            newer         | declared      | APPLY   | ADOPT           | a newer release
            ours          | gone          | APPLY   |                 | delete
            ours retain   | gone          | APPLY   |                 | release
            ours protect  | gone          | APPLY   |                 | is protected
            ours protect  | gone          | APPLY   | ALLOW_PROTECTED | delete
            ours protect  | removed: true | APPLY   |                 | delete
            theirs        | gone          | APPLY   |                 | nothing
            ours          | gone          | APPLY   | DUE_ONLY        | nothing
            absent        | declared      | APPLY   | DUE_ONLY        | nothing
            ours          | declared      | DESTROY |                 | delete
            ours          | protect: true | DESTROY |                 | is protected
            ours protect  | removed: true | DESTROY |                 | is protected
            ours          | retain: true  | DESTROY |                 | release
            unmarked      | declared      | DESTROY | ADOPT           | nothing
            theirs        | declared      | DESTROY |                 | nothing
            ours protect  | declared      | RELEASE |                 | release
            """)
    void ownershipAndGuards(String live, String file, Goal goal, Consent consent, String planned) {
        Stack loaded = load(widget("id: w", file.contains(":") ? file : "text: any"));
        Stack stack = file.equals("gone") ? Stack.named(loaded.owner()) : loaded;
        PlanOptions options = new PlanOptions(goal, consent == null ? Set.of() : Set.of(consent), new Fingerprints(""));

        Plan plan = Planner.survey(new OneWidget(), stack, ownership(live, stack.owner()), options);

        assertThat(plan.warnings().stream()
                        .filter(Diagnostic::isError)
                        .map(Diagnostic::message)
                        .findFirst()
                        .orElse(
                                plan.isEmpty()
                                        ? "nothing"
                                        : plan.changes().get(0).action().label()))
                .matches(planned.contains(" ") ? ".*" + planned + ".*" : planned);
    }

    private static Ownership ownership(String live, Owner ours) {
        return switch (live) {
            case "absent" -> Ownership.Nobody.ABSENT;
            case "unmarked" -> Ownership.Nobody.UNMARKED;
            case "damaged" -> new Ownership.Damaged(ours, false);
            case "newer" -> new Ownership.Newer(ours);
            default ->
                new Mark(
                        live.equals("theirs") ? new Owner("other", "dev") : ours,
                        "widget",
                        new Lifecycle(live.endsWith("protect"), live.endsWith("retain")),
                        Instant.EPOCH,
                        Map.of());
        };
    }

    /** All that is observed is the ownership of the widget {@code w}. */
    private static final class OneWidget implements Catalog<Ownership, Void>, ResourceType<Ownership, Void> {
        @Override
        public List<OneWidget> types() {
            return List.of(this);
        }

        @Override
        public List<Holding> holdings(Ownership live) {
            return List.of(new Holding(name(), "w", live));
        }

        @Override
        public void review(List<Change> changes, Ownership live, Diagnostics diagnostics) {}

        @Override
        public Ownership find(Resource resource, Ownership live) {
            return live;
        }

        @Override
        public void compare(Resource resource, Ownership live, Difference difference) {
            if (live == Ownership.Nobody.ABSENT) {
                difference.needs(Action.CREATE, "it does not exist");
            }
        }

        @Override
        public String name() {
            return "Widget";
        }

        @Override
        public String description() {
            return "";
        }

        @Override
        public List<Property> properties() {
            return List.of();
        }

        @Override
        public List<String> attributes() {
            return List.of();
        }

        @Override
        public String identity(Resource resource) {
            return "w";
        }

        @Override
        public Optional<String> attribute(Resource resource, String name, Ownership live) {
            return Optional.empty();
        }

        @Override
        public Optional<Runnable> remainder(Change change, Void session) {
            return Optional.empty();
        }

        @Override
        public void converge(Change change, Void session) {
            throw new AssertionError("planning never writes");
        }

        @Override
        public void delete(String id, Void session) {
            throw new AssertionError("planning never writes");
        }

        @Override
        public void release(String id, Void session) {
            throw new AssertionError("planning never writes");
        }
    }
}
