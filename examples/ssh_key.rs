//! Builds the line of an OpenSSH public key from an RSA key's numbers, and reads it back.
//!
//! Run it with `cargo run --example ssh_key --features base64`.

use spanpack::Result;
use spanpack::binary::Layout;
use spanpack::binary::base64;

/// What `ssh-keygen` wrote for the key below.
const KNOWN_LINE: &str = "ssh-rsa \
    AAAAB3NzaC1yc2EAAAADAQABAAAAgQDnKSKxr3ekXL/OSVWsm5xLiI8T0ub8FsUTtqrBpMrABNGi58Rr4QeffpcKlpMCI9t4\
    OWXOExzcwpl0UQANHUMwEe36kuokO5WShUj40wgaj6sv7GjeuVMQUt4eIY8SVX3vFenAyKDr+X9oKUR69AbBSNg42ahXsSG3\
    hW4y6bDXzQ== demo";

const EXPONENT: u32 = 65537;

/// The modulus, as `openssl rsa -modulus` printed it.
const MODULUS: [u128; 8] = [
    0xE72922B1_AF77A45C_BFCE4955_AC9B9C4B,
    0x888F13D2_E6FC16C5_13B6AAC1_A4CAC004,
    0xD1A2E7C4_6BE1079F_7E970A96_930223DB,
    0x783965CE_131CDCC2_99745100_0D1D4330,
    0x11EDFA92_EA243B95_928548F8_D3081A8F,
    0xAB2FEC68_DEB95310_52DE1E21_8F12557D,
    0xEF15E9C0_C8A0EBF9_7F682944_7AF406C1,
    0x48D838D9_A857B121_B7856E32_E9B0D7CD,
];

/// The public key of RFC 4253, section 6.6: every part follows a big-endian 32-bit length.
#[derive(Layout, Debug, PartialEq)]
#[layout(big_endian, prefix = u32)]
struct RsaPublicKey {
    algorithm: String,
    exponent: Vec<u8>,
    modulus: Vec<u8>,
}

/// An SSH `mpint` is signed, so it has a leading zero just when its top bit would be set.
fn mpint(magnitude: &[u8]) -> Vec<u8> {
    let digits = &magnitude[magnitude.iter().take_while(|&&byte| byte == 0).count()..];
    let sign = digits.first().filter(|&&top| top >= 0x80).map(|_| 0);
    sign.into_iter().chain(digits.iter().copied()).collect()
}

fn main() -> Result<()> {
    let key = RsaPublicKey {
        algorithm: "ssh-rsa".into(),
        exponent: mpint(&EXPONENT.to_be_bytes()),
        modulus: mpint(MODULUS.map(u128::to_be_bytes).as_flattened()),
    };
    let blob = base64::encode(key.to_bytes()?);
    let line = format!("{} {blob} demo", key.algorithm);
    println!("{line}");

    assert_eq!(line, KNOWN_LINE);
    assert_eq!(RsaPublicKey::from_bytes(base64::decode(&blob)?)?, key);
    Ok(())
}

#[test]
fn the_line_equals_the_known_one() -> Result<()> {
    main()
}
