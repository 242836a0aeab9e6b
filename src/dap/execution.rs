//! The requests that set the program going, or stop it.

use super::client::Client;
use super::error::Answer;
use super::requests::{NoArguments, Step};
use super::responses::Continued;
use super::session::Session;
use crate::debug::RunCommand;

fn is_by_line(step: &Step) -> bool {
    step.granularity.text() != Some("instruction")
}

pub(super) fn resume(session: &mut Session, _: &NoArguments, _: &mut Client) -> Answer<Continued> {
    session.go(RunCommand::Continue)?;
    Ok(Continued { all_threads_continued: true })
}

pub(super) fn next(session: &mut Session, step: &Step, _: &mut Client) -> Answer<()> {
    session.go(RunCommand::Step { by_line: is_by_line(step), over: true })
}

pub(super) fn step_in(session: &mut Session, step: &Step, _: &mut Client) -> Answer<()> {
    session.go(RunCommand::Step { by_line: is_by_line(step), over: false })
}

pub(super) fn step_out(session: &mut Session, _: &NoArguments, _: &mut Client) -> Answer<()> {
    session.go(RunCommand::Finish)
}

/// The protocol has only one step backwards. By lines it passes over calls, and by instructions it goes into them.
pub(super) fn step_back(session: &mut Session, step: &Step, _: &mut Client) -> Answer<()> {
    session.go_back(RunCommand::Step { by_line: is_by_line(step), over: is_by_line(step) });
    Ok(())
}

pub(super) fn reverse(session: &mut Session, _: &NoArguments, _: &mut Client) -> Answer<()> {
    session.go_back(RunCommand::Continue);
    Ok(())
}

pub(super) fn pause(session: &mut Session, _: &NoArguments, client: &mut Client) -> Answer<()> {
    session.pause(client);
    Ok(())
}
