/**
 * The life of a credential, whether a file declares it or an issuer makes it. Start at {@link
 * dev.stack.cloudflare.credential.CredentialPlanner}, which decides, and {@link
 * dev.stack.cloudflare.credential.CredentialWriter}, which acts.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package dev.stack.cloudflare.credential;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
