package dev.stack.cli.arguments;

import java.util.StringJoiner;
import java.util.TreeSet;

/** Completion in zsh's own terms. Through its emulation of bash, a path cannot be completed past a folder. */
public final class ZshCompletion {
    private static final String SCRIPT = """
            #compdef stack
            _stack() {
              local -a choices
              case "${(j: :)words[2,CURRENT-1]} " in
            %s  esac
            }
            if [[ $funcstack[1] == _stack ]]; then
              _stack "$@"
            else
              (( $+functions[compdef] )) || { autoload -U compinit && compinit }
              compdef _stack stack
            fi
            """;

    private ZshCompletion() {}

    public static String of(CommandMenu menu) {
        StringBuilder cases = new StringBuilder();
        menu.commands().forEach(usage -> cases.append(options(usage)));
        cases.append(commands(menu, ""));
        new TreeSet<>(menu.groups().keySet()).forEach(group -> cases.append(commands(menu, group)));
        return SCRIPT.formatted(cases);
    }

    private static String commands(CommandMenu menu, String group) {
        StringBuilder text = new StringBuilder("    " + quoted(group + " ") + ")\n      choices=(");
        Help.of(menu, group)
                .commands()
                .forEach((name, summary) -> text.append("\n        " + quoted(name + ":" + summary)));
        return text + ")\n      _describe command choices;;\n";
    }

    private static String options(Usage usage) {
        int words = usage.words().size();
        StringJoiner text = new StringJoiner(
                " \\\n        ",
                "    " + quoted(usage.name() + " ") + "*)\n      shift " + words + " words; (( CURRENT -= " + words
                        + " ))\n      ",
                ";;\n");
        text.add("_arguments").add(quoted("--help[Show this help.]"));
        for (Flag flag : usage.flags()) {
            text.add(option(flag.name(), flag));
            flag.aliases().forEach(alias -> text.add(option(alias, flag)));
        }
        if (!usage.operands().isEmpty()) {
            String label = usage.operands().get(0).label();
            text.add(quoted("*:" + label + ":_guard '^-*' " + label));
        }
        return text.toString();
    }

    private static String option(String name, Flag flag) {
        String described = "[" + flag.description().replaceAll("[\\[\\]\\\\]", "\\\\$0") + "]";
        if (flag.label().isEmpty()) {
            return quoted(name + described);
        }
        String choices = flag.choices().isEmpty() ? " " : "(" + String.join(" ", flag.choices()) + ")";
        String values = flag.namesFile() ? "_files" : choices;
        return quoted((flag.repeatable() ? "*" : "") + name + described + ":"
                + flag.label().replace(":", "\\:") + ":" + values);
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
