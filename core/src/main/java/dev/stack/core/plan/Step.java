package dev.stack.core.plan;

import org.apiguardian.api.API;

/**
 * One thing that a change does. A resource type declares its steps as records, and adds them while it compares. Its
 * writer then carries them out without comparing again, so that a run does what its plan showed.
 */
@API(status = API.Status.INTERNAL)
public interface Step {}
