package dev.stack.cli.arguments;

import java.lang.module.ModuleDescriptor;
import java.util.Optional;

/** What packaging/version.xml derived. The jar has it in its manifest, and the runtime archive in its module. */
final class Version {
    private Version() {}

    static String ofThisProgram() {
        return Optional.ofNullable(Version.class.getModule().getDescriptor())
                .flatMap(ModuleDescriptor::rawVersion)
                .or(() -> Optional.ofNullable(Version.class.getPackage().getImplementationVersion()))
                .orElse("(unpackaged)");
    }
}
