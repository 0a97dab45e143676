package dev.stack.cli.arguments;

import dev.stack.core.diagnostic.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that can be called, in the order of the help.
 *
 * @param groups the first words of the commands that have two, each with its summary
 */
public record CommandMenu(List<Usage> commands, Map<String, String> groups) {
    /** The command whose name the arguments start with. */
    public Optional<Usage> named(List<String> args) {
        return commands.stream()
                .filter(command -> Collections.indexOfSubList(args, command.words()) == 0)
                .findFirst();
    }

    /** The commands elsewhere in the menu whose last word is the typed one, unless it is closer to one of those here. */
    Stream<String> endingIn(String typed, Collection<String> here) {
        List<String> words = new ArrayList<>(here);
        commands.forEach(command -> words.add(command.name().replaceFirst(".* ", "")));
        return Suggestions.nearest(typed, words).filter(word -> !here.contains(word)).stream()
                .flatMap(word -> commands.stream().map(Usage::name).filter(name -> (" " + name).endsWith(" " + word)));
    }
}
