//! Decimal text to the nearest number. In WebAssembly the JavaScript engine does that, which keeps
//! the standard library's table of powers, 14 kB with its code, out of the first screen.

/// As `str::parse::<f64>`.
#[cfg(not(target_arch = "wasm32"))]
pub fn float(text: &str) -> Option<f64> {
    text.parse().ok()
}

/// As `str::parse::<f64>`.
#[cfg(target_arch = "wasm32")]
pub fn float(text: &str) -> Option<f64> {
    let size = text.strip_prefix(['+', '-']).unwrap_or(text);
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    match super::lower(size).as_str() {
        "inf" | "infinity" => Some(sign * f64::INFINITY),
        "nan" => Some(f64::NAN),
        // JavaScript would also take blanks, and other bases.
        "" => None,
        size if size.bytes().any(|byte| !b"0123456789+-.e".contains(&byte)) => None,
        _ => Some(js_sys::JsString::from(text).unchecked_into_f64()).filter(|x| !x.is_nan()),
    }
}

#[cfg(all(test, target_arch = "wasm32"))]
mod tests {
    use super::float;
    use crate::numerics::random::Seed;
    use rand::RngExt;

    #[wasm_bindgen_test::wasm_bindgen_test]
    fn the_engine_reads_numbers_as_the_standard_library_does() {
        let mut random = Seed::new(1).generator();
        let drawn = (0..2000).map(|_| f64::from_bits(random.random()));
        let written = drawn.flat_map(|x| [format!("{x}"), format!("{x:e}"), format!("{x:.25E}")]);
        let odd =
            "|.|-|+|1.|.5|+.5e+1|-0|--1|1e|e1|1 | 1|0x10|0b1|1_0|1e999|1e-999|-Inf|NaN|1.2.3|1-2";
        for text in written.chain(odd.split('|').map(String::from)) {
            let bits = |x: f64| (!x.is_nan()).then(|| x.to_bits());
            assert_eq!(float(&text).map(bits), text.parse().ok().map(bits), "{text}");
        }
    }
}
