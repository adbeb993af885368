//! The solver's processes, and the socket through which their rank 0 asks.

use super::server::Server;
use std::path::Path;
use std::process::Command;
use tdp_base::{Observer, Result};

pub fn ensure_possible() -> Result<()> {
    tdp_base::ensure!(
        cfg!(unix),
        Program: "tdp does not run FEniCSx on Windows; use the tdp for Linux in WSL, or CalculiX where the command has --solver"
    );
    Ok(())
}

/// Runs the command to its end, and answers its requests. Its output goes to a file in `folder`.
#[cfg(unix)]
pub(super) fn serve(
    mut command: Command,
    folder: &Path,
    observer: &Observer,
    server: &mut Server,
) -> Result<()> {
    use std::os::unix::{net::UnixListener, process::CommandExt};
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::{fs, io, process::Stdio, thread, time::Duration};
    use tdp_base::{Context, Error, ErrorKind};

    const POLL: Duration = Duration::from_millis(20);
    let (log, address) = (folder.join("log"), folder.join("socket"));
    let listener = UnixListener::bind(&address).with_context(|| {
        format!("cannot make the socket {}; set a shorter TMPDIR", address.display())
    })?;
    listener.set_nonblocking(true)?;
    let output = fs::File::create(&log)?;
    command.arg(&address).stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
    // Ctrl-C must not reach a launcher, which would kill the ranks before they have saved.
    let mut child = (command.process_group(0).spawn())
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;

    let has_ended = AtomicBool::new(false);
    let status = thread::scope(|scope| {
        scope.spawn(|| {
            while !has_ended.load(Relaxed) {
                if observer.asks_to_stop() {
                    let _ = fs::write(folder.join("stop"), "");
                }
                thread::sleep(POLL);
            }
        });
        let stream = loop {
            match listener.accept() {
                Err(_) if matches!(child.try_wait(), Ok(None)) => thread::sleep(POLL),
                accepted => break accepted,
            }
        };
        drop(listener);
        if let Ok((stream, _)) = stream
            && stream.set_nonblocking(false).is_ok()
        {
            server.converse(io::BufReader::new(&stream), &stream);
        }
        let status = child.wait();
        has_ended.store(true, Relaxed);
        status
    })?;
    let text = String::from_utf8_lossy(&fs::read(log)?).into_owned();
    if let Some(reason) = text.lines().find_map(|line| line.strip_prefix("tdp: error: ")) {
        let kind = if observer.asks_to_stop() { ErrorKind::Interrupted } else { ErrorKind::Solver };
        return Err(Error::new(kind, reason));
    }
    let lines: Vec<&str> = text.lines().collect();
    tdp_base::ensure!(
        status.success(),
        Solver: "FEniCSx ended with {status}. If the memory ran out, try --iterative. Its last words:\n{}",
        lines[lines.len().saturating_sub(15)..].join("\n")
    );
    Ok(())
}

#[cfg(not(unix))]
pub(super) fn serve(_: Command, _: &Path, _: &Observer, _: &mut Server) -> Result<()> {
    ensure_possible()
}
