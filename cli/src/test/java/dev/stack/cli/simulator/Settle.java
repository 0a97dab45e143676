package dev.stack.cli.simulator;

/** Faults stop, and a user follows the remedies of errors until the stage is settled, and then destroys the stage. */
record Settle() implements Event {
    @Override
    public String toString() {
        return "settle";
    }
}
