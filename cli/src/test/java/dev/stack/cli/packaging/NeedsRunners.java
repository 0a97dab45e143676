package dev.stack.cli.packaging;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** For a test that needs act, gh or gitlab-ci-local on the PATH. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(named = "stack.runners", matches = "true", disabledReason = "run by .ci/check-pipelines")
@interface NeedsRunners {}
