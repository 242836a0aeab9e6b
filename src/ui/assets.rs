//! The page's files, which are part of the binary.

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files!(
    "index.html" "style.css" "board.css" "icon.svg" "main.js" "dom.js" "link.js" "transport.js" "editor.js"
    "highlight.js" "sources.js" "inspector.js" "board.js" "displays.js" "controls.js" "sound.js" "terminal.js"
    "analyser.js" "field.js" "watches.js"
);

/// Its media type and its text.
pub(super) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let name = if name.is_empty() { "index.html" } else { name };
    let (_, text) = FILES.iter().find(|(known, _)| *known == name)?;
    let media_type = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        _ => "text/javascript",
    };
    Some((media_type, text))
}
