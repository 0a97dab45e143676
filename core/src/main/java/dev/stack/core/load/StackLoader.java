package dev.stack.core.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.Diagnostics;
import dev.stack.core.diagnostic.LimitPassed;
import dev.stack.core.diagnostic.Position;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.load.LoadContext.SandboxRun;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Output;
import dev.stack.core.resource.Resource;
import dev.stack.core.resource.ResourceKind;
import dev.stack.core.resource.Stack;
import dev.stack.core.resource.Values;
import dev.stack.core.schema.Shape;
import dev.stack.core.value.Redactor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Loads a stack file for one stage, and reports all its mistakes at once. */
@API(status = API.Status.STABLE)
public final class StackLoader {
    /** One stage of the file, with all its layers of variables. */
    private record Scope(Owner owner, StackFile file, StackFile.Stage entry, Variables variables, Sources sources) {}

    private final List<? extends ResourceKind> kinds;
    private final Supplier<Sources> sources;
    private final List<Path> varFiles;
    private final List<String> assignments;
    private final Redactor redactor;
    private final @Nullable MadeUpValues madeUp;
    private final Set<String> openVariables = new ConcurrentSkipListSet<>();

    /**
     * Prepares to load one file.
     *
     * @param assignments each {@code NAME=VALUE}
     * @param redactor is told every secret that is read
     */
    public StackLoader(
            List<? extends ResourceKind> kinds,
            Path path,
            Map<String, String> environment,
            List<Path> varFiles,
            List<String> assignments,
            Redactor redactor) {
        this(kinds, path, environment, varFiles, assignments, redactor, null, null);
    }

    /**
     * Prepares to load one file for one run.
     *
     * @param inputs reads each file once, for all stages; null to read the files again at each call
     * @param madeUp null unless the run is against a sandbox
     */
    @API(status = API.Status.INTERNAL)
    public StackLoader(
            List<? extends ResourceKind> kinds,
            Path path,
            Map<String, String> environment,
            List<Path> varFiles,
            List<String> assignments,
            Redactor redactor,
            @Nullable Inputs inputs,
            @Nullable MadeUpValues madeUp) {
        this.madeUp = madeUp;
        Sources shared = inputs == null ? null : new Sources(environment, path, inputs);
        this.sources = () -> shared != null ? shared : new Sources(environment, path, new Inputs());
        this.kinds = kinds;
        this.varFiles = varFiles;
        this.assignments = assignments;
        this.redactor = redactor;
    }

    /** The desired state, with the values of its secrets. */
    public Stack load(String stage) {
        return load(stage, LoadContext.Secrets.ALL, List.of());
    }

    /**
     * The desired state for a run that is limited to some resources and those that they refer to. No other needs its values.
     *
     * @param targets names or addresses; empty for all
     */
    public Stack load(String stage, List<String> targets) {
        return load(stage, LoadContext.Secrets.ALL, targets);
    }

    /** The same for a run that writes no value, not even one that is written in the file. */
    public Stack loadWithNoValues(String stage, List<String> targets) {
        return load(stage, LoadContext.Secrets.NONE, targets);
    }

    /** The desired state, with every secret that comes from outside the file withheld, whether it is set or not. */
    public Stack loadWithoutSecrets(String stage) {
        return loadWithoutSecrets(stage, List.of());
    }

    public Stack loadWithoutSecrets(String stage, List<String> targets) {
        return load(stage, LoadContext.Secrets.LITERAL, targets);
    }

    /**
     * As much as can be read, for a command that goes by marks and only borrows names and guards from the file. The
     * stack's name and the stage must be right; a resource with a mistake is left out.
     */
    public Stack outline(String stage) {
        Diagnostics diagnostics = new Diagnostics();
        Scope scope = scope(stage, diagnostics);
        diagnostics.throwIfErrors();
        Stack stack = read(scope, LoadContext.Secrets.LITERAL, List.of(), new Diagnostics());
        scope.sources().total.requireWithinLimits();
        return new Stack(stack.owner(), stack.protect(), stack.resources(), List.of(), List.of(), stack.directives());
    }

    /** One stage for each entry under {@code stages}; without those, one for each that a resource names. */
    public List<String> declaredStages() {
        StackFile file = file();
        Set<String> patterns = new LinkedHashSet<>(file.stagePatterns());
        if (patterns.isEmpty()) {
            patterns.add("dev");
            for (Node.Entry resource : file.resources()) {
                if (resource.value() instanceof Node.Mapping body) {
                    body.get("stages").ifPresent(stages -> stages.forEachScalar(stage -> patterns.add(stage.text())));
                }
            }
        }
        List<String> stages = patterns.stream()
                .map(text -> new StagePattern(text).example())
                .filter(Owner::isName)
                .distinct()
                .toList();
        return stages.isEmpty() ? List.of("dev") : stages;
    }

    /**
     * Loads each stage without its secrets, and keeps none.
     *
     * @param findings is told each stage with its errors and warnings, and says whether to go on
     * @throws StackException where the stages together pass a limit
     */
    @API(status = API.Status.INTERNAL)
    public void check(List<String> stages, BiPredicate<String, List<Diagnostic>> findings) {
        if (stages.size() > 1) {
            Limits.requireRoomFor(stages.size(), file().resources().size());
        }
        for (String stage : stages) {
            List<Diagnostic> found;
            try {
                Stack stack = loadWithoutSecrets(stage);
                Diagnostics warnings = new Diagnostics();
                stack.warnings().forEach(warnings::add);
                stack.resources().forEach(resource -> resource.kind().checkWithoutAccount(resource, stack, warnings));
                found = warnings.all();
            } catch (StackException mistakes) {
                found = mistakes.diagnostics();
            }
            sources.get().total.requireWithinLimits();
            if (!findings.test(stage, found)) {
                return;
            }
        }
    }

    /** Whether the file declares the stage, by name or by pattern, or declares no stages at all. */
    public boolean admits(String stage) {
        return file().entryFor(stage).isPresent();
    }

    /** Whether this is a sandbox run of a file that says {@code demo: true}. */
    @API(status = API.Status.INTERNAL)
    public boolean isDemo() {
        return madeUp != null && file().demo;
    }

    /** The stack's name alone. */
    public String stackName() {
        Diagnostics diagnostics = new Diagnostics();
        String name = sources.get().stackFile(diagnostics).name;
        diagnostics.throwIfErrors();
        return name;
    }

    /** Whether a stack file could hold a value that was found elsewhere, by the very rules that read a file. */
    @API(status = API.Status.INTERNAL)
    public static boolean accepts(Shape shape, JsonNode value) {
        Diagnostics diagnostics = new Diagnostics();
        Owner nobody = new Owner("", "");
        Position nowhere = new Position(SourceFile.unquoted(""), 1, 1);
        Interpolator interpolator = new Interpolator(
                nobody, new Variables(Node.Mapping.empty(nowhere)), new Sources(Map.of(), Path.of(""), new Inputs()));
        SecretFlowCheck secrecy = new SecretFlowCheck(nobody, new Redactor());
        LoadContext loading =
                new LoadContext(nobody, interpolator, secrecy, LoadContext.Secrets.LITERAL, null, diagnostics);
        try {
            new Binder(loading, null, (address, reference) -> Optional.empty())
                    .value("", shape, Node.of(value, nowhere));
            return !diagnostics.hasErrors();
        } catch (Values.Unavailable | LimitPassed refused) {
            return false;
        }
    }

    /** The account that the top of the file pins, or "". */
    @API(status = API.Status.INTERNAL)
    public String account() {
        return file().account;
    }

    /** The account that the file pins for a stage, or "". */
    @API(status = API.Status.INTERNAL)
    public String account(String stage) {
        return file().entryFor(stage).map(StackFile.Stage::account).orElseGet(this::account);
    }

    /** The environment variables that the loads so far have read for what is not secret. */
    @API(status = API.Status.INTERNAL)
    public List<String> openVariables() {
        return List.copyOf(openVariables);
    }

    /** For a question that the file's mistakes need not stop. */
    private StackFile file() {
        return sources.get().stackFile(new Diagnostics());
    }

    private Stack load(String stage, LoadContext.Secrets secrets, List<String> targets) {
        Diagnostics diagnostics = new Diagnostics();
        Stack stack = read(scope(stage, diagnostics), secrets, targets, diagnostics);
        diagnostics.throwIfErrors();
        return stack;
    }

    private Scope scope(String stage, Diagnostics diagnostics) {
        Sources sources = this.sources.get();
        StackFile file = sources.stackFile(diagnostics);
        StackFile.Stage entry = file.requireEntryFor(stage, diagnostics);
        Variables variables = new Variables(file.section("vars", diagnostics));
        variables.override(entry.vars());
        List<Path> files = new ArrayList<>();
        entry.varFiles().forEach(named -> files.add(besideTheFile(named, sources, diagnostics)));
        files.addAll(varFiles);
        for (Path varFile : files) {
            Node document = sources.document(varFile, diagnostics);

            if (document.isNull()) {
                // Falling back to the defaults could delete every tenant that the file was meant to list.
                String remedy = "Check that the file is complete. For no variables, write {}.";
                diagnostics.error(document.position(), varFile + " is empty", remedy);
            }
            variables.override(document.asMapping("a variable file", diagnostics));
        }
        assignments.forEach(assignment -> variables.assign(assignment, diagnostics));
        return new Scope(new Owner(file.name, stage), file, entry, variables, sources);
    }

    private static Path besideTheFile(Node.Scalar named, Sources sources, Diagnostics diagnostics) {
        Path varFile = sources.path(named.text());
        if (!Files.exists(varFile)) {
            diagnostics.error(
                    named.position(),
                    "the variable file " + varFile + " does not exist",
                    "Create it, or correct the path. The path is relative to the stack file and cannot contain ${...}.");
            diagnostics.throwIfErrors();
        }
        return varFile;
    }

    private Stack read(Scope scope, LoadContext.Secrets secrets, List<String> targets, Diagnostics diagnostics) {
        Owner owner = scope.owner();
        StackFile file = scope.file();
        Limits.Total total = scope.sources().total;
        Interpolator interpolator = new Interpolator(owner, scope.variables(), scope.sources());
        SandboxRun sandbox = madeUp == null ? null : new SandboxRun(madeUp, file.demo);
        LoadContext loading = new LoadContext(
                owner, interpolator, new SecretFlowCheck(owner, redactor), secrets, sandbox, diagnostics);
        try {
            Declarations declarations = new Declarations(kinds, file, loading);
            total.resources += declarations.all().size();
            ResourceBuilder resources =
                    new ResourceBuilder(declarations, loading, scope.entry().protect());
            Set<String> covered = resources.limitTo(targets);
            List<Resource> all = resources.all();
            List<Output> outputs =
                    new OutputsReader(declarations, resources, loading).read(file.section("outputs", diagnostics));
            loading.secrecy().check(diagnostics);
            openVariables.addAll(loading.secrecy().openVariables());
            // A mistake may have kept a variable from being read.
            if (!diagnostics.hasErrors()) {
                scope.variables().warnOfUnused(diagnostics);
            }
            boolean withoutValues = secrets != LoadContext.Secrets.ALL;
            Stack.Directives directives = new Stack.Directives(
                    file.strict && !isDemo(), scope.entry().account(), resources.removed(), covered, withoutValues);
            return new Stack(owner, scope.entry().protect(), all, outputs, diagnostics.all(), directives);
        } finally {
            total.characters += interpolator.spent()
                    + (long) Limits.COST_OF_A_VARIABLE * scope.variables().count();
        }
    }
}
