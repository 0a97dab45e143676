package dev.stack.cloudflare.api;

import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;

/**
 * What a request without a response means, for Cloudflare and for a vendor alike.
 *
 * @param fault {@code REFUSED} where sending the request again cannot change the outcome
 */
record NetworkFailure(Fault fault, String remedy) {
    /** OkHttp tells a proxy's answer only in these words. */
    private static final Pattern PROXY_STATUS = Pattern.compile("response code for CONNECT: (\\d{3})");

    private static final Pattern PROXY_LOGIN = Pattern.compile("authenticate with proxy|HTTP_PROXY_AUTH");
    private static final Pattern NO_COMMON_TLS = Pattern.compile(
            "(?i)unrecognized SSL message|protocol_version|handshake_failure|unrecognized_name|certificate_required"
                    + "|bad_certificate|no appropriate protocol|protocol version .* is not|acceptable protocols");

    static NetworkFailure of(IOException failure) {
        int proxyStatus = proxyStatus(failure);
        if (proxyStatus == 407) {
            return permanent(
                    "The proxy wants another login. Correct the user and password in HTTPS_PROXY, with special characters percent-encoded.");
        }
        if (isProxyRefusal(failure)) {
            return permanent(
                    "The proxy refuses this host or this user. Check HTTPS_PROXY and NO_PROXY, or have the host allowed.");
        }
        if (failure instanceof SSLPeerUnverifiedException || failure.getCause() instanceof CertificateException) {
            return permanent(
                    "If a proxy inspects TLS, set SSL_CERT_FILE to the PEM file of its authority. For a certificate that is out of date, check this machine's clock.");
        }
        if (NO_COMMON_TLS.matcher(String.valueOf(failure.getMessage())).find()) {
            return permanent("The server and stack cannot agree on TLS. Check the address and HTTPS_PROXY.");
        }
        boolean unsent = proxyStatus != 0
                || failure instanceof ConnectException
                || failure instanceof NoRouteToHostException
                || failure instanceof UnknownHostException
                || failure instanceof SSLHandshakeException;
        return new NetworkFailure(
                unsent ? Fault.UNSENT : Fault.UNCLEAR,
                "Check the network and HTTPS_PROXY, then run the command again.");
    }

    /** Why no response came. It may quote a secret. */
    static String reason(IOException failure) {
        int status = proxyStatus(failure);
        String kind = failure.getClass().getSimpleName();
        String said = Objects.requireNonNullElse(failure.getMessage(), kind);
        return status != 0 ? "the proxy in HTTPS_PROXY answered HTTP " + status : said;
    }

    static boolean isProxyRefusal(IOException failure) {
        int status = proxyStatus(failure);
        return status != 0 && status < 500 && status != 408 && status != 429;
    }

    /** The status with which a proxy declined to open a tunnel, or 0 for any other failure. */
    static int proxyStatus(IOException failure) {
        String message = String.valueOf(failure.getMessage());
        Matcher status = PROXY_STATUS.matcher(message);
        return status.find()
                ? Integer.parseInt(status.group(1))
                : PROXY_LOGIN.matcher(message).find() ? 407 : 0;
    }

    private static NetworkFailure permanent(String remedy) {
        return new NetworkFailure(Fault.REFUSED, remedy);
    }
}
