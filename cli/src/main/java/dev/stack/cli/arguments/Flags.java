package dev.stack.cli.arguments;

import dev.stack.core.plan.PlanOptions;
import dev.stack.core.value.Words;
import java.util.ArrayList;
import java.util.List;

/** The options that several commands share. */
public final class Flags {
    public static final Flag FILE = Flag.valued(
                    "--file", "FILE", "The stack file, or its folder. Default: stack.yaml, then stack.yml.")
            .alias("-f");
    public static final Flag STAGE = Flag.valued(
                    "--stage",
                    "STAGE",
                    "The stage, such as prod. Default: STACK_STAGE, then dev. CI must name one, except with --sandbox.")
            .alias("-s");
    public static final Flag STACK = Flag.valued("--stack", "NAME", "Name the stack, so that no file is needed.");
    public static final Flag VAR = Flag.valued(
                    "--var", "NAME=VALUE", "Set one of the file's vars. Overrides --var-file.")
            .repeated();
    public static final Flag VAR_FILE = Flag.valued(
                    "--var-file", "FILE", "Read values for the file's vars from YAML or JSON.")
            .repeated();
    public static final Flag ENV_FILE = Flag.valued(
                    "--env-file",
                    "FILE",
                    "Read environment variables from a dotenv file. Exported variables override it.")
            .repeated();
    public static final Flag ACCOUNT =
            Flag.valued("--account", "ID", "The Cloudflare account. Default: CLOUDFLARE_ACCOUNT_ID.");
    public static final Flag SANDBOX = Flag.toggle(
            "--sandbox", "Use a local simulation of Cloudflare, kept in .stack/. Needs no account or keys.");
    public static final Flag DOWN = Flag.valued(
                    "--down", "PROVIDER", "Simulate an outage in the sandbox: this provider answers 503.")
            .repeated();
    public static final Flag VERBOSE =
            Flag.toggle("--verbose", "Log each request to standard error.").alias("-v");
    public static final Flag YES =
            Flag.toggle("--yes", "Do not ask for approval.").alias("-y", "--auto-approve");
    public static final Flag EVENTS = Flag.valued("--events", "FILE", "Append a JSON line for each finished change.");
    public static final Flag ALLOW_PROTECTED =
            Flag.toggle("--allow-protected", "Allow deleting resources that 'protect: true' covers.");
    public static final Flag FORCE = Flag.toggle(
            "--force", "Delete a gateway that has keys of others, and give up revoking keys whose project is gone.");
    public static final Flag ADOPT =
            Flag.toggle("--adopt", "Take over declared resources that already exist and that no stack manages.");
    public static final Flag REWRITE_SECRETS =
            Flag.toggle("--rewrite-secrets", "Write every declared secret again, even one that was edited by hand.");

    public static final Flag ACCEPT = Flag.valued(
                    "--accept", "HAZARDS", "Allow these risky changes, named as in the plan, such as rollback.")
            .repeated();
    public static final Flag TARGET = Flag.valued(
                    "--target", "NAME", "Change only this resource and the resources that it refers to.")
            .repeated();
    public static final Flag WITHOUT_SECRETS = Flag.toggle(
            "--without-secrets", "Apply only changes that need no secret value. Stored values stay as they are.");

    static final String FORMAT = "--format";

    /** Comes with each {@code --format} that offers JSON. */
    static final Flag JSON = Flag.toggle("--json", "Short for --format json.");

    /** For a command that loads one stage of the file. */
    public static final List<Flag> LOADING = List.of(FILE, STAGE, VAR, VAR_FILE);

    /** For a command that talks to Cloudflare. */
    public static final List<Flag> CONNECTING = List.of(ENV_FILE, ACCOUNT, SANDBOX, VERBOSE);

    public static final Flag ALLOW_COMMANDS =
            Flag.toggle("--allow-commands", "Let an apply run the command in a token's 'deliver'.");

    /** One for each {@link PlanOptions.Consent}. */
    public static final List<Flag> CONSENTS = List.of(ADOPT, ALLOW_PROTECTED, FORCE, REWRITE_SECRETS, ALLOW_COMMANDS);

    public static final Flag PLAN_FORMAT = format(Format.TEXT, Format.JSON, Format.MARKDOWN);
    public static final Flag TEXT_OR_JSON = format(Format.TEXT, Format.JSON);

    private Flags() {}

    /** The first is the default. YAML comes with JSON. */
    public static Flag format(Format... offered) {
        List<String> labels = new ArrayList<>();
        for (Format format : offered) {
            labels.add(Words.label(format));
            if (format == Format.JSON) {
                labels.add(Words.label(Format.YAML));
            }
        }
        return Flag.valued(FORMAT, "FORMAT", Words.either(labels) + ". Default: " + labels.get(0) + ".")
                .oneOf(labels);
    }
}
