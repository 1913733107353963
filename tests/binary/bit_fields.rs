//! `bits`, and integers of odd widths.

use spanpack::ErrorKind;
use spanpack::binary::*;

use crate::common::{check, fault, layouts, refusal};

layouts! {
    enum Method { Stored, Fixed, Dynamic }

    #[repr(i8)]
    enum Step { Back = -2, Ahead = 1 }

    struct HighFirst {
        #[layout(bits = 1)] last: bool,
        #[layout(bits = 2)] method: Method,
        #[layout(bits = 11)] offset: i16,
        #[layout(bits = 2)] step: Step,
        plain: u16,
    }

    #[layout(lsb_first, big_endian)]
    struct LowFirst {
        #[layout(bits = 1)] last: bool,
        #[layout(bits = 2)] method: Method,
        #[layout(bits = 11)] offset: i16,
        #[layout(bits = 2)] step: Step,
        plain: u16,
    }

    struct Wide(#[layout(bits = 3)] u8, #[layout(bits = 64)] u64, #[layout(bits = 64)] i64, #[layout(bits = 5)] u8);
}

#[test]
fn fields_cross_bytes_from_either_end() {
    let (last, method, offset, step, plain) = (true, Method::Dynamic, -3, Step::Back, 0x0102);
    let high = HighFirst { last, method: method.clone(), offset, step: step.clone(), plain };
    // 1 10 11111111101 10
    check(&high, &[0b1101_1111, 0b1111_0110, 2, 1]);
    // From the right: 10 11111111101 10 1
    check(&LowFirst { last, method, offset, step, plain }, &[0b1110_1101, 0b1011_1111, 1, 2]);

    let mut bytes = [0; 17];
    (bytes[0], bytes[8], bytes[16]) = (0b1011_0000, 0b0011_0000, 0b0000_0111);
    check(&Wide(5, (1 << 63) + 1, i64::MIN, 7), &bytes);
}

#[test]
fn a_value_must_fit_its_bits_and_name_a_variant() {
    let with = |offset| HighFirst {
        last: false,
        method: Method::Fixed,
        offset,
        step: Step::Ahead,
        plain: 0,
    };
    assert_eq!(
        [-1025, -1024, 1023, 1024].map(|offset| with(offset).to_bytes().is_ok()),
        [false, true, true, false]
    );
    let error = Wide(0, 0, 0, 32).to_bytes().unwrap_err();
    assert_eq!(error.to_string(), "32 does not fit 5 bits, at byte 16, in Wide.3");
    assert_eq!(
        refusal::<HighFirst>(&[0, 0, 0, 0]).to_string(),
        "`Step` has no value 0, at byte 1, in HighFirst.step"
    );
}

#[test]
fn odd_widths_have_either_order_and_a_sign() {
    layouts! {
        struct Odd(U40, #[layout(big_endian)] I48, #[layout(repr = U56)] u64);
    }
    let odd = Odd(U40::new(0x01_0203_0405).unwrap(), I48::from(-2), 1 << 48);
    check(&odd, b"\x05\x04\x03\x02\x01\xFF\xFF\xFF\xFF\xFF\xFE\0\0\0\0\0\0\x01");
    assert_eq!(
        (U48::MAX.get(), I40::MIN.get(), I56::new(1 << 55)),
        ((1 << 48) - 1, -(1 << 39), None)
    );
    assert_eq!(fault(Odd(U40::MAX, I48::MIN, 1 << 56).to_bytes()), (ErrorKind::InvalidValue, 11));
}

#[test]
fn any_integer_is_a_prefix() {
    use Prefix::*;
    let widths = [
        (I8, 1),
        (I16, 2),
        (U24, 3),
        (I24, 3),
        (I32, 4),
        (U40, 5),
        (I40, 5),
        (U48, 6),
        (I48, 6),
        (U56, 7),
    ];
    for (prefix, width) in
        widths.into_iter().chain([(I56, 7), (U64, 8), (I64, 8), (U128, 16), (I128, 16)])
    {
        for (order, at) in [(ByteOrder::Little, 0), (ByteOrder::Big, width - 1)] {
            let mut bytes = [vec![0; width], b"ab".into()].concat();
            bytes[at] = 2;
            assert_eq!(
                Writer::new().with_byte_order(order).write_text("ab", prefix).unwrap().as_bytes(),
                bytes
            );
            assert_eq!(Reader::new(&bytes).with_byte_order(order).read_text(prefix).unwrap(), "ab");
        }
        assert!(Reader::new(&[0xFF; 20]).read_text(prefix).is_err());
    }
    assert_eq!(
        Reader::new(&[0xFE, 0xFF]).read_text(I16).unwrap_err().to_string(),
        "a length cannot be -2, at byte 0"
    );
    assert_eq!(fault(Writer::new().write_list(&[0u8; 128], I8)).0, ErrorKind::TooLong);
}
