package dev.stack.cli.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A sequence of events. Its text, such as {@code token cascade: apply; revoke; paste; apply}, replays it. */
record Life(Setup setup, List<Event> events) {
    static Life parse(String text) {
        String[] parts = text.split(":", 2);
        Setup setup = Setup.parse(parts[0]);
        return new Life(
                setup,
                Stream.of(parts[1].split(";"))
                        .map(String::strip)
                        .filter(event -> !event.isEmpty())
                        .map(event -> Events.parse(setup.kind(), event))
                        .toList());
    }

    Life then(Event event) {
        return new Life(setup, Stream.concat(events.stream(), Stream.of(event)).toList());
    }

    Life then(List<Event> more) {
        return replacing(events.size(), events.size(), more);
    }

    List<Fault> faults() {
        return events.stream()
                .flatMap(event -> event instanceof Command command ? command.fault().stream() : Stream.empty())
                .toList();
    }

    /** With the events from {@code start} up to {@code end} replaced. */
    Life replacing(int start, int end, List<Event> others) {
        List<Event> changed = new ArrayList<>(events.subList(0, start));
        changed.addAll(others);
        changed.addAll(events.subList(end, events.size()));
        return new Life(setup, changed);
    }

    /** Whether the other life's events occur in this one, in their order, with or without further flags and faults. */
    boolean contains(Life other) {
        int found = 0;
        for (Event event : events) {
            if (found < other.events.size() && words(event).containsAll(words(other.events.get(found)))) {
                found++;
            }
        }
        return found == other.events.size();
    }

    private static List<String> words(Event event) {
        return List.of(event.toString().split(" "));
    }

    @Override
    public String toString() {
        return setup + ": " + events.stream().map(Event::toString).collect(Collectors.joining("; "));
    }
}
