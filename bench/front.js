// Stands in front of a served sandbox as Cloudflare's edge does: TLS 1.3, HTTP/2 and gzip. It also counts the round
// trips in a row. Takes the folder that bench/certificates filled and the sandbox's port, and prints its own port.
'use strict';
const fs = require('node:fs');
const http = require('node:http');
const http2 = require('node:http2');
const zlib = require('node:zlib');

const [folder, sandboxPort] = process.argv.slice(2);
const agent = new http.Agent({ keepAlive: true });
const hopByHop = ['connection', 'keep-alive', 'transfer-encoding', 'host'];
let inARow = 0;
let notHttp2 = 0;

function endToEnd(headers) {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => name[0] !== ':' && !hopByHop.includes(name)));
}

function forward(request, response) {
  // A request comes one round trip after the longest row of requests that had been answered when it arrived.
  const place = inARow + 1;
  notHttp2 += request.httpVersionMajor === 2 ? 0 : 1;
  const { method, url: path } = request;
  const options = { host: '127.0.0.1', port: sandboxPort, agent, method, path, headers: endToEnd(request.headers) };
  const upstream = http.request(options, (answer) => {
    const chunks = [];
    answer.on('data', (chunk) => chunks.push(chunk));
    answer.on('end', () => {
      const headers = endToEnd(answer.headers);
      let body = Buffer.concat(chunks);
      if (/\bgzip\b/.test(request.headers['accept-encoding'] ?? '')) {
        body = zlib.gzipSync(body, { level: 1 });
        headers['content-encoding'] = 'gzip';
      }
      inARow = Math.max(inARow, place);
      response.writeHead(answer.statusCode, { ...headers, 'content-length': body.length }).end(body);
    });
  });
  upstream.on('error', (failure) => response.writeHead(502).end(failure.message));
  request.pipe(upstream);
}

// Reading the counts starts them again.
function takeCounts(response) {
  response.end(JSON.stringify({ inARow, notHttp2 }));
  inARow = notHttp2 = 0;
}

const server = http2.createSecureServer(
  {
    key: fs.readFileSync(`${folder}/server.key`),
    cert: fs.readFileSync(`${folder}/chain.pem`),
    allowHTTP1: true,
    noDelay: true,
    settings: { maxConcurrentStreams: 100 },
  },
  (request, response) => (request.url === '/front/counts' ? takeCounts(response) : forward(request, response)),
);
server.listen({ host: '127.0.0.1', port: 0, backlog: 1024 }, () => console.log(server.address().port));
