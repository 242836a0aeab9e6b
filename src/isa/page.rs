//! An instruction's page of reference, as lines of text.

use super::describe::FormDescription;
use super::form::Cycles;
use super::mnemonic::Mnemonic;

const FLAG_SIGNS: [(char, &str); 7] = [
    ('*', "set by the result"),
    ('0', "cleared"),
    ('1', "set"),
    ('v', "may be cleared"),
    ('^', "may be set"),
    ('?', "undefined"),
    ('-', "kept"),
];

impl Mnemonic {
    /// The summary, and what an alias stands for.
    pub fn caption(self) -> String {
        let is_alias = self.name() != self.makers_name();
        let summary = self.summary();
        if is_alias { format!("{summary} (stands for {})", self.stands_for()) } else { summary.to_owned() }
    }

    pub fn page(self) -> Vec<String> {
        let (names, signs): (String, String) = self.flags().flat_map(|flag| [flag, (' ', ' ')]).unzip();
        let key = FLAG_SIGNS.iter().filter(|(sign, _)| signs.contains(*sign)).map(|(sign, it)| format!("{sign} {it}"));
        let mut lines = vec![
            format!("{} on the {}: {}", self.name(), self.cpu(), self.caption()),
            String::new(),
            format!("  Operation  {}", self.formula()),
            format!("  Flags      {names}"),
            format!("             {signs}  ({})", key.collect::<Vec<_>>().join(", ")),
        ];
        if !self.note().is_empty() {
            lines.push(format!("  Note       {}", self.note()));
        }
        let forms = self.forms();
        for paragraph in [table(&forms), legend(&forms)].into_iter().filter(|paragraph| !paragraph.is_empty()) {
            lines.push(String::new());
            lines.extend(paragraph);
        }
        lines
    }
}

fn table(forms: &[FormDescription]) -> Vec<String> {
    let branches = forms.iter().any(|form| matches!(form.cycles, Cycles::Branch { .. }));
    let heading = ["Form", "Code", "Bytes", if branches { "Cycles (taken/not taken)" } else { "Cycles" }];
    let cells =
        |it: &FormDescription| [it.syntax.clone(), it.bytes.clone(), it.length.to_string(), it.cycles.to_string()];
    let rows: Vec<_> = std::iter::once(heading.map(str::to_owned)).chain(forms.iter().map(cells)).collect();
    let [left, middle] = [0, 1].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    rows.iter()
        .map(|[form, code, bytes, cycles]| format!("  {form:<left$}   {code:<middle$}   {bytes:<5}   {cycles}"))
        .collect()
}

fn legend(forms: &[FormDescription]) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, meaning) in forms.iter().flat_map(|form| &form.legend) {
        let line = format!("  {name:<6} {meaning}");
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines
}
