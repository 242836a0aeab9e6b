//! Which dialect's reading of the sources to keep, where the user named none.

use super::dialect::{Candidate, Dialect};
use super::expression::{Binary, Term};
use super::parse::{Operator, Parsed};
use super::program::{Argument, Kind, Program};
use super::report::{Problem, Report, Warning};
use super::source::Span;
use super::{AssemblyError, limits, list};
use crate::common::Cpu;
use crate::image::Image;
use crate::isa::Size;

/// The sources as one dialect reads them.
pub(super) struct Attempt {
    pub cpu: Cpu,
    pub dialect: &'static Dialect,
    pub parsed: Parsed,
    pub report: Report,
    /// `None` if there are errors.
    pub image: Option<Image>,
    pub rows: Option<Vec<list::Row>>,
}

/// How many dialects are tried while there are errors. Each costs as much as the first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum SearchLimit {
    #[default]
    All,
    Likeliest,
    UpTo(&'static Dialect),
}

/// The reading of the likeliest dialect that has no errors, or else the one whose errors are most to the point.
pub(super) fn best_attempt(
    candidates: &[Candidate],
    search_limit: SearchLimit,
    read: impl Fn(&Candidate) -> Result<Attempt, AssemblyError>,
) -> Result<Attempt, AssemblyError> {
    let mut failure: Option<Result<Attempt, AssemblyError>> = None;
    let last = match search_limit {
        SearchLimit::All => candidates.len(),
        SearchLimit::Likeliest => 0,
        SearchLimit::UpTo(dialect) => candidates.iter().position(|it| it.dialect.name == dialect.name).unwrap_or(0),
    };
    let mut statements = 0;
    for (index, candidate) in candidates.iter().enumerate().take(last + 1) {
        if statements > limits::STATEMENTS_IN_FAILED_ATTEMPTS {
            break;
        }
        let outcome = read(candidate);
        statements += outcome.as_ref().map_or(0, |reading| reading.parsed.program.statements.len());
        match (outcome, &failure) {
            (Ok(mut reading), _) if reading.image.is_some() => {
                let equals = candidates[index + 1..].iter().filter(|other| other.weight() == candidate.weight());
                let program = &reading.parsed.program;
                // A source that needs a linker says so, and any other would only be moved by one.
                let mut rivals = equals.filter(|rival| !rival.dialect.is_linked()).filter(|rival| {
                    candidate.is_ambiguous
                        || rival.is_ambiguous
                        || may_differ(program, candidate.dialect, rival.dialect)
                });
                let warning = rivals.find_map(|rival| {
                    let span = first_difference(&reading, &read(rival).ok()?)?;
                    Some(ambiguity(span, candidate.dialect, rival.dialect))
                });
                let warning = warning.or_else(|| doubt_of_cpu(&reading, candidate, &candidates[0]));
                warning.into_iter().for_each(|warning| reading.report.add(&reading.parsed.sources, warning));
                return Ok(reading);
            }
            // A source that runs away would do so in every dialect.
            (Ok(reading), None) if reading.report.has_fatal_error() => return Ok(reading),
            (Ok(reading), Some(_)) if reading.report.has_only_passed_limit() => failure = Some(Ok(reading)),
            (outcome, None) => failure = Some(outcome),
            // A dialect that takes the source's directives for labels may find fewer errors, but not truer ones.
            (Ok(_), Some(Ok(_))) if candidate.lacks_proof_of(&candidates[0]) => {}
            (Ok(reading), Some(Ok(earlier))) if is_much_nearer(&reading, earlier) => failure = Some(Ok(reading)),
            // An include has named a CPU that the earlier dialect is not for.
            (Ok(reading), Some(Err(AssemblyError::Invalid(_)))) => failure = Some(Ok(reading)),
            _ => {}
        }
    }
    failure.expect("there is always a candidate")
}

fn is_much_nearer(reading: &Attempt, earlier: &Attempt) -> bool {
    let is_whole = !reading.report.is_stopped() && !reading.parsed.has_unread_lines;
    is_whole && reading.report.errors() * 2 < earlier.report.errors()
}

/// Whether the program has what the two dialects disagree on. Most have not, and are read only once.
fn may_differ(program: &Program, taken: &Dialect, rival: &Dialect) -> bool {
    let could_be_short = |argument: &Argument| {
        argument.size == Size::Widest
            && program.evaluate(argument.value).is_ok_and(|value| value.unsigned_abs() <= 0x100)
    };
    let (ours, theirs) = (taken.expressions.binary, rival.expressions.binary);
    (taken.forward_references != rival.forward_references && program.arguments.iter().any(could_be_short))
        || (ours != theirs && has_open_grouping(program, theirs))
}

/// Whether some expression could be grouped otherwise by `operators`.
fn has_open_grouping(program: &Program, operators: &[Operator]) -> bool {
    let rank = |wanted: Binary| operators.iter().find(|operator| operator.1 == wanted).map(|operator| operator.2);
    let mut before = [Term::Number(0); 2];
    program.terms.all().iter().filter(|term| !matches!(term, Term::Unary(_))).any(|&term| {
        let recent = before;
        before = [recent[1], term];
        match (recent, term) {
            ([_, Term::Binary(inner)], Term::Binary(outer)) => rank(inner) != rank(outer),
            ([Term::Binary(left), _], Term::Binary(right)) => rank(left) < rank(right),
            _ => false,
        }
    })
}

/// The statement of `reading` that best explains why `other` has other bytes, if it has.
fn first_difference(reading: &Attempt, other: &Attempt) -> Option<Span> {
    let (ours, theirs) = (reading.image.as_ref()?, other.image.as_ref()?);
    let (our_bytes, their_bytes) = (ours.segments(), theirs.segments());
    if our_bytes == their_bytes {
        return None;
    }
    // A change of size moves labels, and so alters earlier bytes that are not to blame.
    let [ours, theirs] = [reading, other].map(|it| it.parsed.program.statements.iter().filter(|it| it.size > 0));
    let resized = ours.zip(theirs).find(|(ours, theirs)| ours.size != theirs.size);
    let address = resized.map(|(statement, _)| statement.address).or_else(|| {
        our_bytes.iter().zip(&their_bytes).find(|(ours, theirs)| ours != theirs).map(|(ours, theirs)| {
            ours.address + ours.bytes.iter().zip(&theirs.bytes).take_while(|(a, b)| a == b).count() as u32
        })
    });
    let statements = &reading.parsed.program.statements;
    let holder = statements.iter().find(|it| address.is_some_and(|address| address.wrapping_sub(it.address) < it.size));
    holder.or(statements.first()).map(|statement| statement.span)
}

/// The SPC700's instructions have the 6502's names too, so a source for the SNES's main CPU can pass for one.
fn doubt_of_cpu(reading: &Attempt, taken: &Candidate, likeliest: &Candidate) -> Option<Problem> {
    if reading.cpu != Cpu::Spc700 || !taken.lacks_proof_of(likeliest) {
        return None;
    }
    let first = reading.parsed.program.statements.iter().find(|it| matches!(it.kind, Kind::Instruction(..)))?;
    let (taken, likeliest) = (taken.dialect.name, likeliest.dialect.name);
    let message =
        format!("this is read as SPC700 code in the {taken} dialect, but the source has signs of {likeliest}");
    let help = format!("code for the 65816 is not supported; if this is for the SPC700, say `--dialect {taken}`");
    Some(Problem::warning(Warning::Dialect, first.span, message).help(help))
}

fn ambiguity(span: Span, taken: &Dialect, rival: &Dialect) -> Problem {
    let (taken, rival) = (taken.name, rival.name);
    let message = format!("this is read in the {taken} dialect, but the {rival} dialect would give other bytes");
    Problem::warning(Warning::Dialect, span, message)
        .help(format!("nothing in the source decides: choose with `--dialect {taken}` or `--dialect {rival}`"))
}
