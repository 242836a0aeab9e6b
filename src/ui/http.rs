//! The server, and whom it refuses.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use super::assets;
use super::requests::Request;
use super::responses::Answer;
use crate::common::Diagnostic;
use crate::protocol::to_json;

const MAX_HEAD_BYTES: u64 = 64 << 10;
const MAX_BODY_BYTES: usize = 32 << 20;
const READ_TIMEOUT: Duration = Duration::from_secs(60);
const SECURITY_HEADERS: &str = "Content-Security-Policy: default-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'\r\nX-Content-Type-Options: nosniff\r\nReferrer-Policy: same-origin\r\n\
    Cache-Control: no-store\r\n";

const FORBIDDEN: Refusal = ("403 Forbidden", "Open the whole address that `eclock ui` printed.");
const MALFORMED: Refusal = ("400 Bad Request", "The request cannot be read.");

/// What the page has posted, and where the answer goes.
pub(super) type Exchange = (Request, Sender<Answer>);
/// A status and its explanation.
type Refusal = (&'static str, &'static str);

pub(crate) struct Server {
    listener: TcpListener,
    port: u16,
    token: String,
}

impl Server {
    /// Port 0 is any free one.
    pub fn bind(port: u16) -> Result<Server, Diagnostic> {
        let refused = |error: io::Error| {
            Diagnostic::error(format!("cannot listen on port {port}: {error}")).help("leave out --port for a free one")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refused)?;
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| Diagnostic::error(format!("cannot make a token: {error}")))?;
        let token = format!("{:032x}", u128::from_le_bytes(secret));
        Ok(Server { port: listener.local_addr().map_err(refused)?.port(), listener, token })
    }

    /// The token is a folder, so that the page's relative addresses carry it.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    pub(super) fn listen(&self, session: &Sender<Exchange>) {
        std::thread::scope(|scope| {
            for stream in self.listener.incoming() {
                let serve_connection = |stream| {
                    std::thread::Builder::new().spawn_scoped(scope, move || self.serve_connection(&stream, session))
                };
                if stream.and_then(serve_connection).is_err() {
                    std::thread::sleep(Duration::from_millis(50));
                }
            }
        });
    }

    fn serve_connection(&self, mut stream: &TcpStream, session: &Sender<Exchange>) -> io::Result<()> {
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(READ_TIMEOUT))?;
        let mut reader = BufReader::new(stream);
        while !reader.fill_buf()?.is_empty() {
            let (status, media_type, body, connection) = match self.respond(&mut reader, session) {
                Ok((media_type, body)) => ("200 OK", media_type, body, "keep-alive"),
                Err((status, why)) => (status, "text/plain", why.to_owned(), "close"),
            };
            let head = format!(
                "HTTP/1.1 {status}\r\nContent-Type: {media_type}; charset=utf-8\r\nContent-Length: {}\r\n\
                 Connection: {connection}\r\n{SECURITY_HEADERS}\r\n",
                body.len()
            );
            stream.write_all((head + &body).as_bytes())?;
            if connection == "close" {
                break;
            }
        }
        Ok(())
    }

    fn respond(&self, reader: &mut impl BufRead, session: &Sender<Exchange>) -> Result<(&str, String), Refusal> {
        let mut head = Vec::new();
        let mut limited = reader.take(MAX_HEAD_BYTES);
        // Up to the empty line.
        while limited.read_until(b'\n', &mut head).map_err(|_| MALFORMED)? > "\r\n".len() {}
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        if !request.parse(&head).is_ok_and(|status| status.is_complete()) {
            return Err(MALFORMED);
        }
        match (request.method, self.admit(&request).ok_or(FORBIDDEN)?) {
            (Some("POST"), "state") => {
                let length = values(&request, "content-length").first().and_then(|length| length.parse().ok());
                let mut body = vec![0; length.filter(|&length| length <= MAX_BODY_BYTES).ok_or(MALFORMED)?];
                reader.read_exact(&mut body).map_err(|_| MALFORMED)?;
                let json = serde_json::from_slice(&body).map_err(|_| MALFORMED)?;
                let (reply, answer) = mpsc::channel();
                let _ = session.send((Request::read(&json), reply));
                let answer = answer.recv().map_err(|_| ("503 Service Unavailable", "The workbench has ended."))?;
                Ok(("application/json", to_json(answer).to_string()))
            }
            (method, name) => {
                let found = assets::find(name).filter(|_| method == Some("GET"));
                found.map(|(kind, text)| (kind, text.to_owned())).ok_or(("404 Not Found", "There is no such page."))
            }
        }
    }

    /// The path after the token, if the request is from the workbench's own page.
    fn admit<'a>(&self, request: &httparse::Request<'_, 'a>) -> Option<&'a str> {
        let [host] = values(request, "host")[..] else { return None };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let is_own_host = ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string();
        let is_own_origin = values(request, "origin").iter().all(|origin| origin.strip_prefix("http://") == Some(host));
        let (token, path) = request.path?.split('?').next()?.strip_prefix('/')?.split_once('/')?;
        // Every byte is compared, so that the time taken tells nothing.
        let difference = token.bytes().zip(self.token.bytes()).fold(0, |all, (given, own)| all | (given ^ own));
        (is_own_host && is_own_origin && token.len() == self.token.len() && difference == 0).then_some(path)
    }
}

fn values<'a>(request: &httparse::Request<'_, 'a>, name: &str) -> Vec<&'a str> {
    let named = request.headers.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
    named.map(|header| std::str::from_utf8(header.value).unwrap_or_default()).collect()
}
