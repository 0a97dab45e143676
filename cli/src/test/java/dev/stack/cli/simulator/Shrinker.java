package dev.stack.cli.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Shortens a life while its last event still breaks the same promise in the same way. */
record Shrinker(Simulator simulator, String broken) {
    Life shrink(Life life) {
        Life shortest = life;
        for (Optional<Life> next = Optional.of(life); next.isPresent(); next = firstThatFails(simpler(shortest))) {
            shortest = next.get();
        }
        return shortest;
    }

    private Optional<Life> firstThatFails(List<Life> candidates) {
        return candidates.stream()
                .filter(life -> simulator
                        .replay(life)
                        .get(life.events().size() - 1)
                        .broken()
                        .contains(broken))
                .findFirst();
    }

    private static List<Life> simpler(Life life) {
        List<Life> lives = new ArrayList<>();
        int last = life.events().size() - 1;
        for (int length : List.of(8, 4, 2, 1)) {
            for (int start = 0; start + length <= last; start += Math.max(1, length / 2)) {
                lives.add(life.replacing(start, start + length, List.of()));
            }
        }
        for (int index = 0; index <= last; index++) {
            for (Event plainer : plainer(life.events().get(index))) {
                lives.add(life.replacing(index, index + 1, List.of(plainer)));
            }
        }
        return lives;
    }

    private static List<Event> plainer(Event event) {
        List<Event> events = new ArrayList<>();

        if (event instanceof Command command) {
            events.add(new Command(command.line(), Optional.empty()));
            for (String optional : List.of(
                    "\\S+-admin ", " --target", " --adopt", " --without-secrets", " --revoke-old", " --accept \\S+")) {
                events.add(new Command(command.line().replaceFirst(optional, ""), command.fault()));
            }
            events.removeIf(command::equals);
        }
        return events;
    }
}
