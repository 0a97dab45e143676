package dev.stack.cli.simulator;

/** Something that happens to a credential. Its text is its form in a replay. */
sealed interface Event permits Change, Command, Settle {}
