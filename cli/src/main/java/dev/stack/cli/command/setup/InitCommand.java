package dev.stack.cli.command.setup;

import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.StackSource;
import dev.stack.cli.view.Page;
import dev.stack.cli.view.Style;
import dev.stack.core.diagnostic.StackException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** {@code stack init}. */
public record InitCommand(Arguments arguments, CommandContext context) implements Command {
    private static final String TEMPLATE = """
            # Declares a Cloudflare AI Gateway and the vendor key that it uses.
            #   stack validate   checks this file
            #   stack plan       shows what would change
            #   stack apply      changes it; add --sandbox to try it without an account
            name: %s

            # An apply refuses a likely mistake, such as going back to the previous key, unless --accept names it.
            strict: true

            resources:
              # The account's Secrets Store. It is reused, or created if there is none.
              store:
                type: SecretsStore

              # Each stage has a gateway of its own, whose id is the stack's name and the stage, such as chat-dev.
              gateway:
                type: AiGateway
                store: store
                # rateLimitingLimit: 60
                # rateLimitingInterval: 1m

              # The key comes from the environment or from --env-file. Changing it rotates the secret.
              openai:
                type: AiGatewayProviderKey
                gateway: gateway
                provider: openai
                value: ${env.OPENAI_API_KEY}

            # What 'stack outputs' prints for your application.
            outputs:
              OPENAI_BASE_URL: ${resources.openai.url}
            """;

    public static final Usage USAGE = Usage.of(
                    "init",
                    "Write a small stack file, or with --ci its pipeline. It overwrites nothing.",
                    "stack init --stack chat",
                    "stack init --ci github --previews --from acme/stack@v1.0.0")
            .with(Flags.STACK.described("The stack's name. Default: from the folder's path."))
            .with(Flags.FILE.described("The file to write, or with --ci to read. Default: stack.yaml."))
            .with(InitPipelineCommand.FLAGS);

    @Override
    public int run() {
        if (arguments.has(InitPipelineCommand.CI)) {
            new InitPipelineCommand(arguments, context.folder(), context.source(), context.console()).run();
            return SUCCESS;
        }
        for (Flag flag : InitPipelineCommand.FLAGS) {
            if (arguments.has(flag)) {
                throw new StackException(flag.name() + " goes with --ci only", "Add --ci github, or --ci gitlab.");
            }
        }
        Optional<String> given = arguments.text(Flags.FILE);
        Path named = context.folder().resolve(given.orElse("."));
        boolean inFolder = Files.isDirectory(named);
        Path file = (inFolder ? named.resolve("stack.yaml") : named).normalize();
        // A new stack.yaml would hide this one from every command.
        if (inFolder && Files.exists(named.resolve("stack.yml"))) {
            throw taken(file.resolveSibling("stack.yml"));
        }
        Path folder = file.toAbsolutePath().resolveSibling("").normalize();
        String name = arguments.text(Flags.STACK).orElseGet(() -> DefaultStackName.of(folder));
        StackSource.requireName("stack", name);
        try {
            Files.writeString(file, TEMPLATE.formatted(name), StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            throw taken(file);
        } catch (IOException e) {
            throw StackException.ofFile("write", file, e);
        }
        String trial =
                "  stack apply --sandbox" + given.map(path -> " -f " + path).orElse("");
        Page page = new Page().line(Style.GREEN, "Wrote " + file + " for the stack '" + name + "'.");
        page.line(
                "No other stack in your account may have that name. To change it, edit 'name' before the first apply.");
        context.console().result(page.line("Try it without an account:").unwrapped(Style.PLAIN, trial));
        return SUCCESS;
    }

    private static StackException taken(Path file) {
        return new StackException(file + " already exists", "It was left as it is. Name another file with -f.");
    }
}
