package dev.stack.cli.context;

import static java.util.Objects.requireNonNull;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.terminal.Console;
import dev.stack.cli.terminal.Host;
import dev.stack.cli.terminal.VerboseLog;
import dev.stack.cloudflare.Cloudflare;
import dev.stack.cloudflare.SandboxTransport;
import dev.stack.cloudflare.Warmup;
import dev.stack.cloudflare.account.ProviderSlugs;
import dev.stack.cloudflare.api.Connection;
import dev.stack.cloudflare.api.Surroundings;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.cloudflare.sandbox.SandboxOptions;
import dev.stack.core.diagnostic.Diagnostic;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.mark.Owner;
import dev.stack.core.resource.Stack;
import dev.stack.core.value.Parallel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way to the account that a command line names, or to the sandbox. */
public final class Connector {
    /** Something loaded, and the account to take it to. */
    public record Connected<T>(T loaded, Cloudflare cloudflare) {}

    /** Stands in for an account that only the file can name, while the client is set up. */
    private static final String UNKNOWN_YET = "unknown-yet";

    private final Arguments arguments;
    private final Environment environment;
    private final Host host;
    private final Console console;
    private @Nullable Owner owner;

    public Connector(Arguments arguments, Environment environment, Host host, Console console) {
        this.arguments = arguments;
        this.environment = environment;
        this.host = host;
        this.console = console;
    }

    public Cloudflare connect() {
        return connect("");
    }

    /** With the account that a file pins, or "". */
    public Cloudflare connect(String pin) {
        return withAccount(pin, () -> open(""));
    }

    private Cloudflare open(String fallback) {
        arguments.refuseTogether(
                Flags.SANDBOX, Flags.ACCOUNT, "The sandbox has its own account, so leave out --account or --sandbox.");
        if (arguments.has(Flags.DOWN) && !arguments.has(Flags.SANDBOX)) {
            throw new StackException(
                    "--down needs --sandbox",
                    "Add --sandbox. For a served sandbox, pass --down to 'stack sandbox serve'.");
        }
        Connection connection = arguments.has(Flags.SANDBOX)
                ? SandboxTransport.connect(Sandbox.open(sandboxFolder(), sandboxOptions(arguments), host.time()))
                : named(fallback);
        Consumer<String> log = arguments.has(Flags.VERBOSE) ? VerboseLog.to(console) : line -> {};
        return new Cloudflare(
                connection,
                new Surroundings(environment.all(), host.time(), host.stop(), console.redactor(), console::note, log));
    }

    Connected<Stack> connectWhile(Supplier<Stack> load) {
        return connectWhile(load, stack -> {
            owner = stack.owner();
            // It is in every line of a plan, where a mask would hide nothing.
            console.redactor().allow(owner.stack() + "-" + owner.stage());
            return stack.directives().account();
        });
    }

    /** Sets up the client while the file loads, and reports the mistakes of both at once. The pin is "" for none. */
    public <T> Connected<T> connectWhile(Supplier<T> load, Function<T, String> pin) {
        Supplier<Cloudflare> connecting = Parallel.start(this::openAhead);
        T loaded;
        try {
            loaded = load.get();
        } catch (StackException mistakes) {
            List<Diagnostic> all = new ArrayList<>(mistakes.diagnostics());
            try {
                requireNonNull(connecting.get());
            } catch (StackException more) {
                all.addAll(more.diagnostics());
            }
            throw new StackException(all);
        }
        Parallel.run(Warmup::planning);

        return new Connected<>(loaded, withAccount(pin.apply(loaded), connecting));
    }

    private Cloudflare openAhead() {
        Cloudflare cloudflare = open(UNKNOWN_YET);
        // Where only the file names the account, the run uses another client, which could not share the connection.
        if (namesAccount()) {
            cloudflare.api().connectAhead();
        }
        return cloudflare;
    }

    /** The stage that was loaded, for the report of a failure. */
    public @Nullable Owner ownerSoFar() {
        return owner;
    }

    /** A pin stands in for an account that nothing else names, and refuses any other. The sandbox has its own. */
    private Cloudflare withAccount(String pin, Supplier<Cloudflare> connecting) {
        boolean sandbox = arguments.has(Flags.SANDBOX);
        Cloudflare cloudflare = sandbox || namesAccount() ? connecting.get() : open(pin);
        requirePinned(pin, cloudflare);
        if (sandbox) {
            announce(cloudflare);
        }
        // A Worker's secret may hold the account's id. Allowed only after loading, whose checks must not depend on
        // which
        // of the two was first.
        console.redactor().allow(cloudflare.api().connection().gatewayRoot());
        return cloudflare;
    }

    /** The folder depends on where the command runs, so an empty sandbox may only be the wrong one. */
    private void announce(Cloudflare cloudflare) {
        if (cloudflare.api().connection().transport() instanceof SandboxTransport local
                && local.sandbox().isEmpty()) {
            console.note("The sandbox is empty. It keeps its data in "
                    + sandboxFolder().toAbsolutePath().normalize() + ".");
        }
        environment.madeUp.announce(console);
    }

    /** The sandbox's defaults, with the providers that {@code --down} names out of service. */
    public static SandboxOptions sandboxOptions(Arguments arguments) {
        for (String provider : arguments.texts(Flags.DOWN)) {
            if (!ProviderSlugs.BUILT_IN.contains(provider) && !provider.matches("custom-[\\w-]+")) {
                throw Arguments.invalid(Flags.DOWN, provider, ProviderSlugs.remedy(provider));
            }
        }
        return SandboxOptions.defaults().withDown(Set.copyOf(arguments.texts(Flags.DOWN)));
    }

    private Path sandboxFolder() {
        return host.folder().resolve(".stack");
    }

    /** Refuses an account other than the pinned one, if there is a pin. */
    public void requirePinned(String pin, Cloudflare cloudflare) {
        if (!pin.isEmpty() && !arguments.has(Flags.SANDBOX) && !pin.equalsIgnoreCase(cloudflare.accountId())) {
            String source = arguments.has(Flags.ACCOUNT) ? "--account" : Connection.ACCOUNT;
            throw new StackException(
                    "the file pins the account " + pin + ", but " + source + " names " + cloudflare.accountId(),
                    "Use the credentials of the pinned account, or correct 'account' in the file.");
        }
    }

    private boolean namesAccount() {
        return arguments.has(Flags.ACCOUNT)
                || !environment.get(Connection.ACCOUNT).isEmpty();
    }

    private Connection named(String fallback) {
        String account = arguments.text(Flags.ACCOUNT).orElse(namesAccount() || fallback.isEmpty() ? null : fallback);
        Connection named = Connection.fromEnvironment(environment.all(), account, console.redactor());
        return new Connection(
                named.apiUrl(),
                named.accountId(),
                named.credentials(),
                named.gatewayUrl(),
                host.transport(),
                named.variables());
    }
}
