//! Generates `tdp.h` into the build folder; a test compares it with the committed copy.

use std::env;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=root={}", env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rustc-env=TDP_TARGET={}", env::var("TARGET")?);
    #[cfg(feature = "header")]
    header::generate()?;
    Ok(())
}

#[cfg(feature = "header")]
mod header {
    use std::{env, error::Error, fs, path::PathBuf};

    const ALIASES: [(&str, &str); 5] = [
        ("tdp_umat", "umat_"),
        ("tdp_umat", "umat"),
        ("tdp_umat", "UMAT"),
        ("tdp_vumat", "vumat_"),
        ("tdp_vumat", "vumat"),
    ];

    /// Each of the crystal's entries, after the one whose arguments it has.
    const CRYSTAL: [(&str, &str); 4] = [
        ("tdp_umat", "tdp_crystal_umat"),
        ("tdp_vumat", "tdp_crystal_vumat"),
        ("tdp_vumat_single", "tdp_crystal_vumat_single"),
        ("MISES", "CRYSTAL"),
    ];

    pub fn generate() -> Result<(), Box<dyn Error>> {
        println!("cargo::rerun-if-changed=src/adapters");
        println!("cargo::rerun-if-changed=cbindgen.toml");
        let mut bytes = Vec::new();
        cbindgen::Builder::new()
            .with_config(cbindgen::Config::from_file("cbindgen.toml")?)
            .with_src("src/adapters/mod.rs")
            .generate()?
            .write(&mut bytes);
        let mut header = String::from_utf8(bytes)?;
        let aliases = declare_the_rest(&header).ok_or("an aliased entry is not in the header")?;
        let end = header.rfind("#ifdef __cplusplus").ok_or("no C++ guard in the header")?;
        header.insert_str(end, &aliases);
        Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("tdp.h"), header)?)
    }

    /// These come from macros, which cbindgen cannot see into.
    fn declare_the_rest(header: &str) -> Option<String> {
        let declare = |(entry, name): &(&str, &str)| {
            let arguments = header.split_once(&format!("void {entry}("))?.1.split_once(");")?.0;
            let arguments: Vec<&str> = arguments.split(',').map(str::trim).collect();
            let lines: Vec<String> = arguments.chunks(4).map(|line| line.join(", ")).collect();
            Some(format!("void {name}({});\n", lines.join(",\n    ")))
        };
        let [crystal, aliases] = [&CRYSTAL[..], &ALIASES]
            .map(|names| names.iter().map(declare).collect::<Option<String>>());
        Some(format!(
            "/* The same entries for a crystal, whose constants are those of `tdp_crystal_new`. They\n \
             * need all six stress components, and 56 state variables, or 92 with 24 systems. CalculiX\n \
             * finds `CRYSTAL` by the name @TDP_CRYSTAL. */\n{}\n\
             /* The von Mises entries under the names that hosts look for. Define TDP_NO_ALIASES\n \
             * if your code declares one of these itself. */\n#ifndef TDP_NO_ALIASES\n{}#endif\n\n",
            crystal?, aliases?
        ))
    }
}
