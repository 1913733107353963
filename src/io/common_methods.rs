//! Macros for the methods that do no I/O, and so are the same on an async type and on its blocking
//! counterpart.

/// Defines `get_ref` and `get_mut` for a type that has a field named `stream`.
macro_rules! stream_accessors {
    ($stream:ident) => {
        /// The stream.
        pub fn get_ref(&self) -> &$stream {
            &self.stream
        }

        /// The stream. Reading or writing it directly goes around the buffered bytes.
        pub fn get_mut(&mut self) -> &mut $stream {
            &mut self.stream
        }
    };
}

macro_rules! frame_reader_calls {
    () => {
        impl<R> FrameReader<R> {
            /// A reader with the default options and header. It takes no memory until it reads.
            pub fn new(stream: R) -> Self {
                Self::with_options(stream, $crate::Options::DEFAULT)
            }

            /// A reader with these limits and this pool.
            pub fn with_options(stream: R, options: &$crate::Options) -> Self {
                Self { stream, receiver: $crate::io::engine::Receiver::new(options) }
            }

            /// The header of the frames from here on.
            #[must_use]
            pub fn with_header(mut self, header: $crate::io::FrameHeader) -> Self {
                self.receiver.framing.set_header(header);
                self
            }

            /// The bytes that have been read from the stream and belong to later frames.
            pub fn buffered(&self) -> &[u8] {
                self.receiver.inbox.unread()
            }

            $crate::io::common_methods::stream_accessors!(R);

            /// The stream, and the [`buffered`](Self::buffered) bytes that come before its own.
            pub fn into_parts(self) -> (R, ::bytes::Bytes) {
                let unread = ::bytes::Bytes::copy_from_slice(self.buffered());
                (self.stream, unread)
            }
        }
    };
}

macro_rules! frame_writer_calls {
    () => {
        impl<W> FrameWriter<W> {
            /// A writer with the default options and header. It takes no memory until it queues.
            pub fn new(stream: W) -> Self {
                Self::with_options(stream, $crate::Options::DEFAULT)
            }

            /// A writer with these limits, this string encoding and this pool.
            pub fn with_options(stream: W, options: &$crate::Options) -> Self {
                Self { stream, outbox: $crate::io::engine::Outbox::new(options) }
            }

            /// The header of the frames from here on.
            #[must_use]
            pub fn with_header(mut self, header: $crate::io::FrameHeader) -> Self {
                self.outbox.framing.set_header(header);
                self
            }

            /// Refuses frames, with [`QueueFull`](crate::ErrorKind::QueueFull), while more than
            /// this many bytes wait. The default is 128 MiB.
            ///
            /// The limit is checked before a frame is added. So the queue can pass it by one frame
            /// at most, and no frame is refused for its own size by this limit.
            #[must_use]
            pub fn with_max_queued_len(mut self, bytes: usize) -> Self {
                self.outbox.max_queued_len = bytes;
                self
            }

            /// Whether any bytes may still be unsent: either they are queued, or an unfinished
            /// flush handed them to the stream, which may be buffering them. Use this, and not
            /// `queued_len`, to decide whether to flush.
            pub fn needs_flush(&self) -> bool {
                self.outbox.needs_flush()
            }

            /// The bytes that the stream has not taken yet, with their headers.
            pub fn queued_len(&self) -> usize {
                self.outbox.buffer.len()
            }

            /// Encodes a value as a frame for the next flush. After an error none of it is queued.
            #[inline]
            pub fn queue<T: $crate::Pack + ?Sized>(&mut self, value: &T) -> $crate::Result<()> {
                self.outbox.queue(&[], value)
            }

            /// [`queue`](Self::queue) for a [header](crate::io::FrameHeader) that has a tag.
            #[inline]
            pub fn queue_tagged<T: $crate::Pack + ?Sized>(
                &mut self,
                tag: &[u8],
                value: &T,
            ) -> $crate::Result<()> {
                self.outbox.queue(tag, value)
            }

            /// Queues bytes that are already encoded, such as those of
            /// [`freeze`](crate::io::freeze), as a frame. A `Bytes` of 4 KiB or more is not copied.
            #[inline]
            pub fn queue_payload(&mut self, payload: impl ::bytes::Buf) -> $crate::Result<()> {
                self.outbox.queue_payload(&[], payload)
            }

            /// [`queue_payload`](Self::queue_payload) for a header that has a tag.
            #[inline]
            pub fn queue_tagged_payload(
                &mut self,
                tag: &[u8],
                payload: impl ::bytes::Buf,
            ) -> $crate::Result<()> {
                self.outbox.queue_payload(tag, payload)
            }

            $crate::io::common_methods::stream_accessors!(W);

            /// The stream. Bytes that were not flushed are dropped.
            pub fn into_inner(self) -> W {
                self.stream
            }

            /// The stream, and the bytes that were not flushed.
            pub fn into_parts(self) -> (W, $crate::buffer::LinkedBuffer) {
                (self.stream, self.outbox.buffer)
            }
        }
    };
}

macro_rules! item_reader_calls {
    () => {
        impl<T, R> ItemReader<T, R> {
            /// A reader with the default options.
            pub fn new(stream: R) -> Self {
                Self::with_options(stream, $crate::Options::DEFAULT)
            }

            /// A reader with these options. The limits apply to each item separately, and the limit
            /// on a frame's length bounds the bytes of one item.
            pub fn with_options(stream: R, options: &$crate::Options) -> Self {
                let decoder = $crate::io::engine::ItemDecoder::new(options);
                Self { stream, decoder, item: ::core::marker::PhantomData }
            }

            /// The number of items that the stream claims, once that has been read. The number is
            /// untrusted, so do not use it to size an allocation.
            pub fn declared_count(&self) -> Option<usize> {
                self.decoder.declared_count()
            }

            $crate::io::common_methods::stream_accessors!(R);
        }
    };
}

macro_rules! item_writer_calls {
    () => {
        impl<W> ItemWriter<W> {
            /// A writer of exactly `count` items, which must fit an `i32`.
            pub fn new(stream: W, count: usize) -> $crate::Result<Self> {
                Self::with_options(stream, count, $crate::Options::DEFAULT)
            }

            /// Like `new`, but with the limits, the string encoding and the pool of `options`.
            pub fn with_options(
                stream: W,
                count: usize,
                options: &$crate::Options,
            ) -> $crate::Result<Self> {
                Ok(Self { stream, encoder: $crate::io::engine::ItemEncoder::new(count, options)? })
            }

            $crate::io::common_methods::stream_accessors!(W);
        }
    };
}

pub(super) use {
    frame_reader_calls, frame_writer_calls, item_reader_calls, item_writer_calls, stream_accessors,
};
