//! The system that the programs are built for, and the libraries that they take.
//!
//! By default those are this machine and cargo's libraries. `TDP_INSTALLED` names a prefix with
//! others, `CROSS_COMPILE` starts the names of its compilers, and `TDP_EMULATOR` runs its programs.

use crate::support::{built, root};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

const DLL: &str = "libTDP.dll";

#[derive(Clone, Copy)]
pub enum Link {
    Dlopen,
    Dynamic,
    Static,
}

pub struct System {
    installed: Option<PathBuf>,
    is_windows: bool,
}

pub static SYSTEM: LazyLock<System> = LazyLock::new(|| {
    let installed = env::var_os("TDP_INSTALLED").map(|prefix| root().join(prefix));
    let is_windows = installed.as_ref().is_some_and(|prefix| prefix.join("bin").join(DLL).exists());
    System { installed, is_windows }
});

impl System {
    pub fn tool(&self, name: &str) -> Command {
        Command::new(env::var("CROSS_COMPILE").unwrap_or_default() + name)
    }

    pub fn c_compiler(&self) -> Command {
        if self.installed.is_none() {
            return crate::support::c_compiler();
        }
        let mut compiler = self.tool("gcc");
        compiler.args(["-O2", "-I"]).arg(root().join("include"));
        compiler
    }

    fn libraries(&self) -> PathBuf {
        self.installed.as_ref().map_or_else(|| built(""), |prefix| prefix.join("lib"))
    }

    fn program(&self, folder: &Path) -> PathBuf {
        folder.join(if self.is_windows { "program.exe" } else { "program" })
    }

    /// Ends the compiler's arguments, and puts the library into `folder` by CalculiX's name for it.
    pub fn link(&self, compiler: &mut Command, link: Link, folder: &Path) {
        let libraries = self.libraries();
        let (library, name, of_rust, always): (_, _, &[&str], &[&str]) = match &self.installed {
            // Nothing of MinGW's may be needed at run time.
            Some(prefix) if self.is_windows => (
                prefix.join("bin").join(DLL),
                DLL,
                &["-lntdll", "-luserenv", "-lws2_32", "-ldbghelp"],
                &["-static-libgcc", "-Wl,-Bstatic"],
            ),
            Some(_) => (libraries.join("libTDP.so"), "libTDP.so", &["-lpthread"], &["-ldl", "-lm"]),
            None => (
                built("libtdp.so"),
                "libTDP.so",
                &["-lpthread", "-Wl,--gc-sections"],
                &["-ldl", "-lm"],
            ),
        };
        fs::copy(library, folder.join(name)).unwrap();
        match link {
            Link::Dlopen => compiler,
            Link::Dynamic => compiler.arg("-L").arg(libraries).arg("-ltdp"),
            Link::Static => compiler.arg(libraries.join("libtdp.a")).args(of_rust),
        }
        .args(always)
        .arg("-o")
        .arg(self.program(folder));
    }

    pub fn command(&self, folder: &Path) -> Command {
        self.behind(&env::var("TDP_EMULATOR").unwrap_or_default(), folder)
    }

    /// Only for cargo's libraries, since valgrind runs on no other system of ours.
    pub fn under_valgrind(&self, folder: &Path) -> Option<Command> {
        let valgrind = "valgrind -q --error-exitcode=99 --leak-check=full";
        self.installed.is_none().then(|| self.behind(valgrind, folder))
    }

    fn behind(&self, wrapper: &str, folder: &Path) -> Command {
        let mut words = wrapper.split_whitespace().map(PathBuf::from).chain([self.program(folder)]);
        let mut command = Command::new(words.next().unwrap());
        let libraries = env::join_paths([folder, &self.libraries()]).unwrap();
        command.args(words).current_dir(folder).env("LD_LIBRARY_PATH", libraries);
        command
    }
}
