; The drive's side of the serial bus; kernal/channels/serial.s describes the protocol. All runs with interrupts off,
; but for the moments between bytes in which the DOS works.

BUS_UNLISTEN = $3f : BUS_UNTALK = $5f : BUS_DATA = $60 : BUS_CLOSE = $e0 : BUS_OPEN = $f0
COMMAND_CHANNEL = 15

; Spends 5 * rounds + 1 cycles.
        .macro pause rounds
        ldx #rounds
@wait:  dex
        bne @wait
        .endmacro
; Waits until a line is low or high, for as long as ATN stays as it is.
        .macro await_low line
@wait:  jsr watch_attention
        and #line
        beq @wait
        .endmacro
        .macro await_high line
@wait:  jsr watch_attention
        and #line
        bne @wait
        .endmacro

note_attention: .pin $e853
        lda #1
        sta attention_waiting
        bit SERIAL_VIA + PORT_A
        rts

serve_attention: .pin $e85b
        sei
        ldx #STACK_TOP
        txs
        jmp take_commands

        .section take_commands
take_commands:
        lda SERIAL_PORT
        and #$ff ^ CLOCK_OUT
        ora #DATA_OUT | ATTENTION_ANSWERED
        sta SERIAL_PORT
        lda #0
        sta is_listener
        sta is_talker
        sta is_addressed
        lda #$80
        sta attention_mode
        pause 10                ; the computer takes CLOCK a little after ATN
@next:  jsr receive_byte
        ldx #1
        cmp listen_address
        beq @listen
        cmp talk_address
        beq @talk
        cmp #BUS_UNLISTEN
        beq @unlisten
        cmp #BUS_UNTALK
        beq @untalk
        and #BUS_DATA
        cmp #BUS_DATA
        bne @other
        lda is_addressed
        beq @next
        lda bus_byte
        sta secondary_address
        and #$0f
        sta channel
        eor bus_byte
        cmp #BUS_CLOSE
        bne @next
        jsr close_channel
        jmp @next

@listen:
        stx is_listener
        stx is_addressed
@untalk:
        lsr is_talker
        bpl @next
@talk:  stx is_talker
        stx is_addressed
@unlisten:
        lsr is_listener
        bpl @next
; Another device is meant. Stepping aside lets the computer find out whether there is one.
@other: pause 20
        jsr release_data
-       jsr watch_attention
        jmp -

; Returns the serial port in A, or not at all if ATN has changed.
watch_attention: .pin $ea59
        lda SERIAL_PORT
        eor attention_mode
        bmi +
        rts
+       bit attention_mode
        bmi +
        jmp serve_attention
+       jmp end_of_commands

end_of_commands: .pin $e8d7
        ldx #STACK_TOP
        txs
        lda #0
        sta attention_mode
        sta attention_waiting
        jmp take_role

        .section take_role
take_role:
        bit SERIAL_VIA + PORT_A ; the edge has been dealt with, unless ATN is low again already
        bit SERIAL_PORT
        bpl +
        inc attention_waiting
+       clear_bits SERIAL_PORT, ATTENTION_ANSWERED
        lda is_listener
        beq @talker
        lda secondary_address
        bmi listen              ; OPEN or CLOSE
        jsr may_listen
        bcc listen              ; or else DATA is let go, and the computer finds no device
@talker:
        lda is_talker
        beq +
        jsr release_data
        jsr pull_clock
        pause 50                ; the computer must see this even if there is nothing to send
        jsr talk
+       jmp idle

listen: jsr receive_byte
        lda secondary_address
        cmp #BUS_OPEN
        bcs @text
        ldx channel
        cpx #COMMAND_CHANNEL
        beq @text
        jsr write_channel
        jmp listen
@text:  ldx command_length
        cpx #COMMAND_SIZE
        bcs listen
        lda bus_byte
        sta command,x
        inc command_length
        lda #1
        sta command_waiting
        bne listen

; Returns the byte in A and bus_byte, and sets more_follows.
receive_byte: .pin $e9c9
        await_high CLOCK_IN
        jsr release_data
        ldx #11                 ; about 300 us
        stx more_follows
-       jsr watch_attention
        and #CLOCK_IN
        bne @bits
        dex
        bne -
        stx more_follows
        jsr pull_data
        pause 15
        jsr release_data
        await_low CLOCK_IN
@bits:  ldx #8
@bit:   lda #CLOCK_IN
-       bit SERIAL_PORT
        bne -
        lda SERIAL_PORT
        lsr
        ror bus_byte
        await_low CLOCK_IN
        dex
        bne @bit
        jsr pull_data
        lda bus_byte
        eor #$ff
        sta bus_byte
        rts

; Sends the channel until it has nothing more, or ATN stops it.
talk:   .pin $e909
        jsr peek_channel
        bcc +
        rts
+       jsr send_byte
        jsr advance_channel
        jmp talk

; A bit is valid for 75 us, and CLOCK is low for 115 in between.
        .section send_byte
send_byte:
        pause 16
        jsr watch_attention
        lsr                     ; a listener that has let go of DATA is away, and gets an EOI to find its way back in
        jsr release_clock
        bcc @last
        await_high DATA_IN
        lda more_follows
        bne +
@last:  await_low DATA_IN
        await_high DATA_IN
+       pause 4
        jsr pull_clock
        pause 9                 ; the listener is in a slower loop until it has seen this
        lda #8
        sta bits_left
@bit:   await_high DATA_IN
        pause 6
        ror bus_byte
        bcs +
        jsr pull_data
+       jsr release_clock
        lda has_vic_speed
        bne +
        jsr hold_bit
        pause 1
+       jsr pull_clock
        jsr release_data
        dec bits_left
        bne @bit
        await_low DATA_IN
        rts

; About 45 us: a C64's video chip can keep it from looking for that long. Keeps X.
hold_bit: .pin $fef3
        txa
        pause 5
        tax
        rts

; These four change only A and the flags N and Z.
release_data: .pin $e99c
        clear_bits SERIAL_PORT, DATA_OUT
        rts
pull_data: .pin $e9a5
        set_bits SERIAL_PORT, DATA_OUT
        rts
pull_clock: .pin $e9ae
        set_bits SERIAL_PORT, CLOCK_OUT
        rts
release_clock: .pin $e9b7
        clear_bits SERIAL_PORT, CLOCK_OUT
        rts

; Returns the serial port, once it is steady.
steady_port: .pin $e9c0
        lda SERIAL_PORT
        cmp SERIAL_PORT
        bne steady_port
        rts
