package dev.stack.core.plan;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a plan saw of one live object. A saved plan keeps this, and is refused once an object that it has yet to write
 * is in a state that it neither saw nor can have left itself.
 *
 * @param part which of the resource's objects it is
 * @param states the object's exact state, and then any looser descriptions that are also true of it
 * @param underWay the states that this change leaves where it stops halfway
 * @param restsOn the change would write the object, or relies on its being as it is
 */
public record Sight(String part, List<String> states, List<String> underWay, boolean restsOn) {
    public static final String ABSENT = "absent";

    public static Sight of(String part, boolean restsOn, String... states) {
        return new Sight(part, List.of(states), List.of(), restsOn);
    }

    /** The same, with a looser description of the object, if the condition holds. */
    public Sight alsoIn(boolean condition, String state) {
        return condition ? new Sight(part, plus(states, state), underWay, restsOn) : this;
    }

    /** The same, for a change that may stop with the object in this state, if the condition holds. */
    public Sight passingThrough(boolean condition, String state) {
        return condition ? passingThrough(state) : this;
    }

    /** The same, for a change that may always stop in this state. */
    public Sight passingThrough(String state) {
        return new Sight(part, states, plus(underWay, state), restsOn);
    }

    private static List<String> plus(List<String> states, String state) {
        return Stream.concat(states.stream(), Stream.of(state)).toList();
    }
}
