package dev.stack.cloudflare.api;

import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;

/**
 * What a request without a response means, for Cloudflare and for a vendor alike.
 *
 * @param fault {@code REFUSED} where sending the request again cannot change the outcome
 */
record NetworkFailure(Fault fault, String remedy) {
    static NetworkFailure of(IOException failure) {
        if (failure instanceof SSLPeerUnverifiedException
                || (failure instanceof SSLHandshakeException
                        && String.valueOf(failure.getMessage()).contains("certif"))) {
            return new NetworkFailure(
                    Fault.REFUSED, "If a proxy inspects TLS, set SSL_CERT_FILE to the PEM file of its authority.");
        }
        boolean unsent = failure instanceof ConnectException || failure instanceof UnknownHostException;
        return new NetworkFailure(
                unsent ? Fault.UNSENT : Fault.UNCLEAR,
                "Check the network and HTTPS_PROXY, then run the command again.");
    }
}
