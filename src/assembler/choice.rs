//! Which dialect's attempt at the sources to keep, where the user named none.

use super::attempt::{AssemblyError, Attempt};
use super::detect::Candidate;
use crate::asm::core::dialect::Dialect;
use crate::asm::core::expression::{Binary, Term};
use crate::asm::core::parse::Operator;
use crate::asm::core::program::{Argument, Kind, Program, Statement};
use crate::asm::core::{Problem, Span, Warning, limits};
use crate::image::Segment;
use crate::isa::Size;

/// How many dialects are tried while there are errors. Each costs as much as the first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum SearchLimit {
    #[default]
    All,
    Likeliest,
    UpTo(&'static Dialect),
}

type Outcome = Result<Attempt, AssemblyError>;

/// The attempt of the likeliest dialect that has no errors, or else the one whose errors are most to the point.
pub(super) fn best_attempt(
    candidates: &[Candidate],
    limit: SearchLimit,
    assemble: impl Fn(&Candidate) -> Outcome,
) -> Outcome {
    let last = match limit {
        SearchLimit::All => candidates.len(),
        SearchLimit::Likeliest => 0,
        SearchLimit::UpTo(dialect) => candidates.iter().position(|it| it.dialect.name == dialect.name).unwrap_or(0),
    };
    let likeliest = &candidates[0];
    let mut best_failure: Option<Outcome> = None;
    let mut statements = 0;
    for (index, candidate) in candidates.iter().enumerate().take(last + 1) {
        if statements > limits::STATEMENTS_IN_FAILED_ATTEMPTS {
            break;
        }
        let outcome = assemble(candidate);
        statements += outcome.as_ref().map_or(0, |attempt| attempt.parsed.program.statements.len());
        match (outcome, &best_failure) {
            (Ok(mut attempt), _) if attempt.image.is_some() => {
                let warning = ambiguity(&attempt, candidate, &candidates[index + 1..], &assemble)
                    .or_else(|| doubt_of_cpu(&attempt, candidate, likeliest));
                if let Some(warning) = warning {
                    attempt.report.add(&attempt.parsed.sources, warning);
                }
                return Ok(attempt);
            }
            // A source that runs away would do so in every dialect.
            (Ok(attempt), None) if attempt.report.has_fatal_error() => return Ok(attempt),
            (outcome, None) => best_failure = Some(outcome),
            (Ok(attempt), Some(earlier)) if is_better_failure(&attempt, earlier, candidate, likeliest) => {
                best_failure = Some(Ok(attempt));
            }
            _ => {}
        }
    }
    best_failure.expect("there is always a candidate")
}

/// Whether the errors of `candidate`'s attempt say more than those of an earlier one.
fn is_better_failure(attempt: &Attempt, earlier: &Outcome, candidate: &Candidate, likeliest: &Candidate) -> bool {
    if attempt.report.has_only_passed_limit() {
        return true;
    }
    match earlier {
        // A dialect that takes the source's directives for labels may find fewer errors, but not truer ones.
        Ok(_) if candidate.lacks_proof_of(likeliest) => false,
        Ok(earlier) => {
            let has_read_all = !attempt.report.is_stopped() && !attempt.parsed.may_lack_definitions;
            has_read_all && attempt.report.errors() * 2 < earlier.report.errors()
        }
        // An include has named a CPU that the earlier dialect is not for.
        Err(AssemblyError::Invalid(_)) => true,
        Err(AssemblyError::NoCpu(_)) => false,
    }
}

/// A warning, if one of the `later` candidates is just as likely as the one that is `taken`, and gives other bytes.
fn ambiguity(
    attempt: &Attempt,
    taken: &Candidate,
    later: &[Candidate],
    assemble: impl Fn(&Candidate) -> Outcome,
) -> Option<Problem> {
    // A source that needs a linker says so, and any other would only be moved by one.
    for other in later.iter().filter(|other| other.weight() == taken.weight() && !other.dialect.is_linked) {
        let is_worth_trying = taken.is_ambiguous
            || other.is_ambiguous
            || may_differ(&attempt.parsed.program, taken.dialect, other.dialect);
        if is_worth_trying
            && let Ok(other_attempt) = assemble(other)
            && let Some(span) = first_difference(attempt, &other_attempt)
        {
            let taken = taken.dialect.name;
            let other = other.dialect.name;
            let message =
                format!("this is read in the {taken} dialect, but the {other} dialect would give other bytes");
            let help = format!("nothing in the source decides: choose with `--dialect {taken}` or `--dialect {other}`");
            return Some(Problem::warning(Warning::Dialect, span, message).help(help));
        }
    }
    None
}

/// Whether the program has what the two dialects disagree on. Most have not, and are read only once.
fn may_differ(program: &Program, taken: &Dialect, other: &Dialect) -> bool {
    let could_be_short = |argument: &Argument| {
        argument.size == Size::Widest
            && program.evaluate(argument.value).is_ok_and(|value| value.unsigned_abs() <= 0x100)
    };
    let sizes_differ = taken.syntax.forward_references != other.syntax.forward_references;
    let other_operators = other.syntax.expressions.binary;
    let operators_differ = taken.syntax.expressions.binary != other_operators;
    (sizes_differ && program.arguments.iter().any(could_be_short))
        || (operators_differ && has_open_grouping(program, other_operators))
}

/// Whether some expression could be grouped otherwise by `operators`.
fn has_open_grouping(program: &Program, operators: &[Operator]) -> bool {
    let precedence = |wanted: Binary| operators.iter().find(|operator| operator.1 == wanted).map(|operator| operator.2);
    let mut last_two = [Term::Number(0); 2];
    for &term in program.terms.all().iter().filter(|term| !matches!(term, Term::Unary(_))) {
        let is_open = match (last_two, term) {
            // `a outer (b inner c)`
            ([_, Term::Binary(inner)], Term::Binary(outer)) => precedence(inner) != precedence(outer),
            // `(a left b) right c`
            ([Term::Binary(left), _], Term::Binary(right)) => precedence(left) < precedence(right),
            _ => false,
        };
        if is_open {
            return true;
        }
        last_two = [last_two[1], term];
    }
    false
}

/// The statement of `attempt` that best explains why `other` has other bytes, if it has.
fn first_difference(attempt: &Attempt, other: &Attempt) -> Option<Span> {
    let our_bytes = attempt.image.as_ref()?.segments();
    let their_bytes = other.image.as_ref()?.segments();
    if our_bytes == their_bytes {
        return None;
    }
    let ours = &attempt.parsed.program.statements;
    // A change of size moves labels, and so alters earlier bytes that are not to blame.
    let address =
        first_resized(ours, &other.parsed.program.statements).or_else(|| first_other_byte(&our_bytes, &their_bytes));
    let holder = address.and_then(|address| ours.iter().find(|it| address.wrapping_sub(it.address) < it.size));
    holder.or(ours.first()).map(|statement| statement.span)
}

/// The address of the first of our statements that has another size in theirs.
fn first_resized(ours: &[Statement], theirs: &[Statement]) -> Option<u32> {
    let has_size = |statement: &&Statement| statement.size > 0;
    let mut pairs = ours.iter().filter(has_size).zip(theirs.iter().filter(has_size));
    pairs.find(|(ours, theirs)| ours.size != theirs.size).map(|(ours, _)| ours.address)
}

fn first_other_byte(ours: &[Segment], theirs: &[Segment]) -> Option<u32> {
    let (ours, theirs) = ours.iter().zip(theirs).find(|(ours, theirs)| ours != theirs)?;
    let same_bytes = ours.bytes.iter().zip(&theirs.bytes).take_while(|(a, b)| a == b).count();
    Some(ours.address + same_bytes as u32)
}

/// A warning, if a source that shows another dialect has assembled only by passing for the wrong CPU's.
/// The SPC700's instructions have the 6502's names too, so code for the SNES's main CPU can do that.
fn doubt_of_cpu(attempt: &Attempt, taken: &Candidate, likeliest: &Candidate) -> Option<Problem> {
    let lookalike = taken.dialect.lookalike_cpu?;
    if !taken.lacks_proof_of(likeliest) {
        return None;
    }
    let first = attempt.parsed.program.statements.iter().find(|it| matches!(it.kind, Kind::Instruction(..)))?;
    let cpu = attempt.cpu;
    let taken = taken.dialect.name;
    let likeliest = likeliest.dialect.name;
    let message = format!("this is read as {cpu} code in the {taken} dialect, but the source has signs of {likeliest}");
    let help = format!("code for the {lookalike} is not supported; if this is for the {cpu}, say `--dialect {taken}`");
    Some(Problem::warning(Warning::Dialect, first.span, message).help(help))
}
