package dev.stack.cloudflare.api;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * Verifies a server without parsing every authority first. Java's own trust manager makes each decision: first one that
 * knows only the authorities which the chain names, and if that refuses, one that knows them all. So the same chains
 * pass as with the whole list, and a refusal has the same text.
 */
final class OnDemandTrustManager extends X509ExtendedTrustManager {
    private interface Check {
        void by(X509ExtendedTrustManager manager) throws CertificateException;
    }

    private final BundledAuthorities bundled;
    private final List<Certificate> added;
    private final Supplier<X509ExtendedTrustManager> complete;

    /** @param added the authorities that the user trusts beside the bundled ones */
    OnDemandTrustManager(
            BundledAuthorities bundled, List<Certificate> added, Supplier<X509ExtendedTrustManager> complete) {
        this.bundled = bundled;
        this.added = added;
        this.complete = complete;
    }

    private void verify(X509Certificate[] chain, Check check) throws CertificateException {
        try {
            List<Certificate> likely = new ArrayList<>(added);
            likely.addAll(bundled.namedBy(chain));
            // Java takes a manager without any authority for a mistake in the program.
            if (!likely.isEmpty()) {
                check.by(TrustStore.managerOf(likely));
                return;
            }
        } catch (GeneralSecurityException | IOException refused) {
            // A name can be encoded in several ways, so the search may have missed the authority.
        }
        check.by(complete.get());
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        verify(chain, manager -> manager.checkServerTrusted(chain, type, socket));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        verify(chain, manager -> manager.checkServerTrusted(chain, type, engine));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
        verify(chain, manager -> manager.checkServerTrusted(chain, type));
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
        throw new CertificateException("stack accepts no connections over TLS");
    }

    /** OkHttp asks at once. It needs them only for pinning, and to share a connection among several host names. */
    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
