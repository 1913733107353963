//! One set of messages, declared with owned members and with members in an arena. The twins have
//! the same `Debug` text, and the same paths in errors.

/// Declares the messages in a module that says what `Text`, `List` and `Pointer` are.
macro_rules! messages {
    ($(#[$shared:meta])*) => {
        use spanpack::dotnet::{KeyValuePair, Vector3};
        use spanpack::with::{NullAsDefault, Utf16};
        use spanpack::{Pack, Unpack};

        $(#[$shared])*
        #[derive(Pack, Unpack, Debug)]
        pub enum Message<'a> {
            Empty,
            Words(Text<'a>, Option<Text<'a>>, List<'a, Text<'a>>, List<'a, Option<Text<'a>>>),
            Numbers(List<'a, u8>, List<'a, u16>, List<'a, u64>, List<'a, bool>, List<'a, Vector3>),
            Nested(List<'a, List<'a, List<'a, u32>>>, List<'a, Option<i16>>, List<'a, (u8, u64)>),
            Maps(List<'a, KeyValuePair<u16, u32>>, List<'a, KeyValuePair<Text<'a>, Message<'a>>>),
            Boxes(Option<Pointer<'a, Message<'a>>>, Option<Pointer<'a, Unit>>, u8),
            Objects(List<'a, Unit>, List<'a, Member<'a>>, u16),
            Tolerant(List<'a, Tolerant<'a>>),
            Formatted(#[pack(with = Utf16)] Text<'a>, #[pack(with = NullAsDefault)] Text<'a>),
            Large(List<'a, [[bool; 40]; 30]>),
            #[pack(tag = 300)]
            Many(List<'a, Option<Message<'a>>>),
        }

        $(#[$shared])*
        #[derive(Pack, Unpack, Debug)]
        pub struct Unit(u16, f32, #[pack(default = 80)] u8);

        $(#[$shared])*
        #[derive(Pack, Unpack, Debug)]
        #[pack(after_unpack = Self::check)]
        pub struct Member<'a>(u8, Text<'a>, List<'a, Unit>, Option<u32>);

        impl Member<'_> {
            fn check(&mut self) -> Result<(), &'static str> {
                self.0 = self.0.checked_add(1).ok_or("too high")?;
                Ok(())
            }
        }

        $(#[$shared])*
        #[derive(Pack, Unpack, Debug)]
        #[pack(version_tolerant)]
        pub struct Tolerant<'a>(
            #[pack(order = 0)] Text<'a>,
            #[pack(order = 2)] List<'a, Message<'a>>,
            #[pack(order = 3)] Option<u8>,
        );
    };
}

pub mod borrowed {
    type Text<'a> = &'a str;
    type List<'a, T> = &'a [T];
    type Pointer<'a, T> = &'a T;

    messages!(#[derive(Clone, Copy)]);
}

pub mod owned {
    type Text<'a> = std::borrow::Cow<'a, str>;
    type List<'a, T> = Vec<T>;
    type Pointer<'a, T> = Box<T>;

    messages!();
}
