package dev.stack.cli.command.keys;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stack.cli.arguments.Arguments;
import dev.stack.cli.arguments.Flag;
import dev.stack.cli.arguments.Flags;
import dev.stack.cli.arguments.Usage;
import dev.stack.cli.command.Command;
import dev.stack.cli.context.CommandContext;
import dev.stack.cli.context.ConnectedStage;
import dev.stack.cli.view.CallResultView;
import dev.stack.cloudflare.account.ProviderConfig;
import dev.stack.cloudflare.call.CallRequest;
import dev.stack.cloudflare.call.CallResult;
import dev.stack.cloudflare.call.FailureExplanation;
import dev.stack.cloudflare.call.GatewayCall;
import dev.stack.cloudflare.call.StageGateway;
import dev.stack.cloudflare.sandbox.Sandbox;
import dev.stack.core.diagnostic.SourceFile;
import dev.stack.core.diagnostic.StackException;
import dev.stack.core.value.Json;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code stack call}. */
public record CallCommand(Arguments arguments, CommandContext context) implements Command {
    private static final String USUAL_PROMPT = "Say hello in a few words.";
    private static final int MOST_METADATA = 10;
    private static final Pattern ENTRY = Pattern.compile("([^=]+?)(:?)=(.*)", Pattern.DOTALL);

    private static final Flag METADATA = Flag.valued(
                    "--metadata",
                    "KEY=VALUE",
                    "Send metadata for policies and routes to read. KEY:=3 sends a number or a boolean.")
            .repeated();
    private static final Flag ALIAS = Flag.valued("--alias", "ALIAS", "The alias of the stored key. Default: default.");
    private static final Flag GATEWAY = Flag.valued(
            "--gateway", "NAME", "Which gateway to call if there are several: its name in the file, or its id.");

    public static final Usage USAGE = Usage.of(
                    "call",
                    "Send one small request through the gateway. A real call costs money, and needs CF_AIG_TOKEN.",
                    "stack call openai/gpt-5-mini 'Name a colour.' --stage prod",
                    "stack call dynamic/chat --sandbox --down openai")
            .taking("MODEL", "1", "PROVIDER/MODEL, dynamic/ROUTE or custom/ALIAS.")
            .taking("PROMPT", "0..1", "What to ask. Default: " + USUAL_PROMPT)
            .with(METADATA, ALIAS, GATEWAY, Flags.DOWN)
            .onStage(Flags.STACK, Flags.TEXT_OR_JSON);

    @Override
    public int run() {
        CallRequest question = question();
        ConnectedStage stage = context.connectToOutline();
        GatewayCall call = new GatewayCall(stage.api());
        StageGateway gateway =
                StageGateway.choose(arguments.text(GATEWAY), stage.stack(), stage.inventory(), stage.api());

        CallResult answer = call.send(gateway.id(), question);

        List<String> steps = Json.parse(answer.reply().header(Sandbox.STEPS_HEADER))
                .map(Json::texts)
                .orElse(List.of());
        return print(
                CallResultView.text(gateway.id(), answer, steps),
                CallResultView.json(stage.owner(), gateway.id(), answer, steps),
                answer.succeeded() ? List.of() : List.of(FailureExplanation.of(gateway, answer)));
    }

    private CallRequest question() {
        List<String> words = arguments.operands();
        if (!CallRequest.isModel(words.get(0))) {
            throw new StackException(
                    SourceFile.quote(words.get(0)) + " is not a model",
                    "Write PROVIDER/MODEL, such as openai/gpt-5-mini, or dynamic/ROUTE or custom/ALIAS.");
        }
        String prompt = words.size() > 1 ? words.get(1) : USUAL_PROMPT;
        if (prompt.isBlank()) {
            throw new StackException("the prompt is blank", "Give it some text, or leave it out.");
        }
        String alias = arguments.text(ALIAS).orElse(ProviderConfig.DEFAULT_ALIAS);
        CallRequest question = new CallRequest(words.get(0), prompt, metadata(), alias);
        if (!alias.matches("[!-~]+")) {
            throw Arguments.invalid(ALIAS, alias, "Use an alias that 'stack keys list' shows.");
        }
        if (!question.isDirect() && !alias.equals(ProviderConfig.DEFAULT_ALIAS)) {
            throw new StackException(
                    "--alias cannot go with " + question.model(),
                    "Routes and model aliases use the keys with the alias 'default'. Leave out --alias.");
        }
        return question;
    }

    private ObjectNode metadata() {
        ObjectNode metadata = Json.object();
        for (String text : arguments.texts(METADATA)) {
            Matcher entry = ENTRY.matcher(text);
            if (!entry.matches() || entry.group(1).startsWith("cf.")) {
                throw Arguments.invalid(METADATA, text, "Write KEY=VALUE, with a key that does not start with 'cf.'.");
            }
            metadata.set(
                    entry.group(1),
                    entry.group(2).isEmpty()
                            ? TextNode.valueOf(entry.group(3))
                            : Json.parse(entry.group(3))
                                    .filter(value -> value.isNumber() || value.isBoolean())
                                    .orElseThrow(() -> Arguments.invalid(
                                            METADATA, text, "After ':=', write a number, true or false.")));
        }
        if (metadata.size() > MOST_METADATA) {
            throw new StackException(
                    "a gateway keeps only " + MOST_METADATA + " entries of --metadata",
                    "Leave out those that no rule reads.");
        }
        return metadata;
    }
}
