//! Builds the jars in `agent/` with Maven, for the executable to embed.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

fn main() {
    println!("cargo::rerun-if-changed=agent/pom.xml");
    println!("cargo::rerun-if-changed=agent/src");
    if let Err(message) = build() {
        eprintln!("error: {message}");
        std::process::exit(1);
    }
}

fn build() -> Result<(), String> {
    let javac = env::var_os("JAVA_HOME").map_or("javac".into(), |home| Path::new(&home).join("bin/javac"));
    if Command::new(&javac).arg("-version").output().is_err() {
        return Err(format!(
            "cannot start {}: slicerank's Java agent needs a JDK to build (install JDK 17 or later, or set JAVA_HOME)",
            javac.display()
        ));
    }
    let jars = Path::new(&env::var("OUT_DIR").expect("cargo sets OUT_DIR")).join("jars");
    // Maven would keep the classes of deleted sources.
    let _ = std::fs::remove_dir_all(&jars);
    let output = Command::new(if cfg!(windows) { "mvn.cmd" } else { "mvn" })
        .args(["--batch-mode", "--quiet", "--file", "agent/pom.xml", &format!("-Djars={}", jars.display())])
        .args(["-Dmaven.test.skip", "package"])
        .stdin(Stdio::null())
        .output()
        .map_err(|_| "cannot start mvn: slicerank's Java agent needs Maven to build (install it and put it on PATH)")?;
    if !output.status.success() {
        eprintln!("{}{}", String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        return Err("Maven could not build slicerank's Java agent (its messages are above)".into());
    }
    Ok(())
}
